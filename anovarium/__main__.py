"""python -m anovarium"""

from anovarium.cli import main

if __name__ == "__main__":
    main()
