"""Media whose errors depend on the written pattern, and the constrained codes that avoid those.

A *window* is a bit with its two neighbours, in the order of writing, as a number from 0 to 7.
`medium` and `constraint` only describe; the other modules import numba, which is slow.
"""
