"""Wording that tables, figures, the report and the command line share."""

from collections.abc import Iterable


def distribution_text(fractions: Iterable[float]) -> str:
    """A code's degrees as `uep threshold --info-degrees` takes them.

    >>> distribution_text([0.0, 0.25, 0.5])
    '3:0.25 4:0.5'
    """
    return " ".join(f"{i}:{part:.6g}" for i, part in enumerate(fractions, start=2) if part > 0)
