"""Patterns, counts and error rates, as people and spreadsheets write them."""

import re
from decimal import Decimal

from uep.measurement.table import Field

_MOST_CELLS = 10**18
_DECIMAL = r"\+?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?"
_GROUPED = r"\+?[1-9]\d{0,2}(?P<mark>[.,])(?:\d{2,3}(?P=mark))*\d{3}"
"""Digits in groups, as in 1,234,567 or 1.234 or, in India, 12,34,567."""
_EITHER = r"\+?[1-9]\d{0,2}[.,]000"
"""A thousandfold, or a number with three decimals."""


def pattern_of(field: Field) -> str:
    """Return the bits of a pattern. A spreadsheet may have dropped their leading zeros.

    >>> [pattern_of(Field(text, "")) for text in ["010", "'010", '="010"', "10.0", "10,101"]]
    ['010', '010', '010', '10', '10101']
    """
    text = re.sub(r"^(?:=|0b)", "", field.text.strip("'"), flags=re.IGNORECASE).strip('"')
    text = re.sub(r"[.,]0{1,2}$", "", text)
    if re.fullmatch(r"1[01]?[.,'][01]{3}", text) or re.fullmatch(r"[01\s]+", text):
        return re.sub("[^01]", "", text)
    raise field.refused("is not a pattern of bits, such as 101")


def counts_of(fields: list[Field]) -> list[int]:
    """Return the whole numbers in all fields of a file that hold counts.

    A count has no fraction, so 1,234 and 1.234 are in thousands. That leaves 12.000, which is in
    thousands if another count shows that the file has no three decimals.

    >>> counts_of([Field(text, "") for text in ["1 234", "12.000", "1.2E+06", "7"]])
    [1234, 12000, 1200000, 7]
    """
    texts = [
        re.sub(r"(?<=\d)[\s'\u2019_](?=\d{3})", "", field.text.lstrip("'")) for field in fields
    ]
    undecided = [re.fullmatch(_EITHER, text) is not None for text in texts]
    if all(undecided):
        raise fields[0].refused("may have thousands or three decimals; write it without the mark")
    has_three_decimals = all(_has_three_zero_decimals(text) for text in texts)
    return [
        _count_of(field, text[:-4] if has_three_decimals else text)
        for field, text in zip(fields, texts, strict=True)
    ]


def _has_three_zero_decimals(text: str) -> bool:
    return re.fullmatch(r"\+?(?:[\d,]+\.|[\d.]+,)000", text) is not None


def _count_of(field: Field, text: str) -> int:
    # Zero decimals after groups, as in 1,234.00 or 1.234,00.
    text = re.sub(r"^(\+?\d+(?:,\d+)+)\.0*$|^(\+?\d+(?:\.\d+)+),0*$", r"\1\2", text)
    if re.fullmatch(_GROUPED, text):
        text = re.sub("[.,]", "", text)
    if not re.fullmatch(_DECIMAL, text):
        raise field.refused("is not a count: a whole number, 0 or more")
    count = Decimal(text.replace(",", "."))
    if count > _MOST_CELLS:
        raise field.refused("is too large for a count")
    if count != count.to_integral_value():
        raise field.refused("is not a whole number; error rates go in a column error_rate")
    return int(count)


def error_rates_of(fields: list[Field], is_per_cent: bool) -> list[Decimal]:
    """Return a column of error rates as fractions, with the digits that they were given with.

    Parameters
    ----------
    fields
        Numbers with a decimal point or comma, and perhaps a per cent sign.
    is_per_cent
        Whether numbers without that sign are in per cent too.

    Examples
    --------
    >>> [float(x) for x in error_rates_of([Field("4,5 %", ""), Field("0", "")], False)]
    [0.045, 0.0]
    """
    some_have_sign = any("%" in field.text for field in fields)
    rates = []
    for field in fields:
        text = field.text.lstrip("'").replace("\u2212", "-")
        number = re.sub(r"%$|^%", "", text).strip()
        if not re.fullmatch(_DECIMAL, number):
            raise field.refused("is not an error rate, such as 0.04 or 4 %")
        rate = Decimal(number.replace(",", "."))
        if is_per_cent or "%" in text:
            rate = rate.scaleb(-2)
        elif rate and some_have_sign:
            raise field.refused("may or may not be in per cent, as other rows are; write all alike")
        if rate > 1:
            advice = (
                "" if is_per_cent or some_have_sign else "; if it is in per cent, add the % sign"
            )
            raise field.refused(f"is an error rate above 1{advice}")
        rates.append(rate)
    return rates
