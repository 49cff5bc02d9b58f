"""Verdicts: which scheme is the best in each case of a sweep, and how that is known.

The rule for a verdict is `uep.theory.schemes.verdict`. Here the rows of a sweep are sorted
into its cases, by their status, their numbers and the codes in their `notes`.
"""
