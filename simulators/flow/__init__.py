"""Follow the flow of data back from a figure to its inputs, on any machine.

A replay builds a graph of every value made (`graph`, `recorder`). It is then simplified (`fields`), cut down to the
digits that reach the figure (`slicing`), worked again exactly (`exactness`) and folded into steps (`folding`).
"""
