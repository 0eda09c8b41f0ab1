"""The IBM System/360 Model 44 with floating point, and without storage protection or channels.

docs/machines/s360.md says how well each rule is known.
"""
