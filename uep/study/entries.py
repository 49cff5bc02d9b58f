"""The values of a config that have keys of their own: decoders, constrained codes, given codes."""

# Functions make the types below, and None stands for a key that is not given.
# mypy: disable-error-code="valid-type, assignment, arg-type"

import json
import re
from itertools import product
from math import prod
from typing import Annotated, Any, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, model_validator

from uep.finite.codes.options import ENSEMBLES, FORMATS, MAX_SIZE, ORIENTATIONS
from uep.study import separators
from uep.study.values import Strict, axis, count, entry, listed, real, record_doubt, word
from uep.theory.decoders import DECODERS, SCHEDULES, Decoder
from uep.theory.media.constraint import KINDS

_MOST_DECODERS = 1000
_SPELLED_CONSTRAINT = re.compile(
    r"\W*(?P<asymmetric>a[-_ ]?)?loco\W*(?:m\W+)?(?P<m>\d+)\W+(?:x\W+)?(?P<x>\d+)\W*",
    re.IGNORECASE,
)


def _columns_as_text(value: Any, info: ValidationInfo) -> Any:
    """Return columns as text such as `1-3,7`, whether they came as text, a number or a list."""
    if isinstance(value, str):
        text = value.strip().replace("\u2013", "-")  # an en dash
        record_doubt(info, value, separators.doubt_about_columns(text))
        return text
    if isinstance(value, dict) or value is None:
        return value
    if hasattr(value, "__len__"):
        return ",".join(str(column) for column in value) or "none"
    return str(value)


def _split_at_comma(value: Any) -> Any:
    return value.strip("[]() ").split(",") if isinstance(value, str) else value


def _rows_of_table(given: Any) -> Any:
    """Read a table from an array, from JSON text, or from text as in MATLAB.

    >>> _rows_of_table("[2 1; 1 2]"), _rows_of_table("[[3, 3]]")
    ([['2', '1'], ['1', '2']], [[3, 3]])
    """
    if hasattr(given, "toarray"):
        given = given.toarray()
    if hasattr(given, "tolist"):
        return given.tolist()
    is_flat = isinstance(given, list) and all(isinstance(part, str) for part in given)
    if is_flat and ";" in "".join(given):  # without quotes, YAML takes MATLAB's brackets for a list
        given = f"[{','.join(given)}]"
    if not isinstance(given, str):
        return given
    if rows := _matlab_rows(given):
        return rows
    try:
        return json.loads(given)
    except (ValueError, RecursionError):
        raise ValueError(
            f'write the rows as in "[[1,2],[2,1]]" or "[1 2; 2 1]", not {given[:40]!r}'
        ) from None


def _matlab_rows(text: str) -> list[list[str]] | None:
    """Return the cells of `[1 2; 2 1]`, or None for other text.

    That includes `[1 2, 2 1]`, which is one row in MATLAB, but may be meant as two.
    """
    match = re.fullmatch(r"\[([^\[\]]*)\];?", text.strip())
    if not match:
        return None
    lines = [line.strip() for line in re.split(r"[;\n]", match[1]) if line.strip()]
    rows = [[cell.strip() for cell in line.split("," if "," in line else None)] for line in lines]
    return rows if all(len(cell.split()) == 1 for row in rows for cell in row) else None


def _check_printable(name: str) -> str:
    if not name.isprintable():
        raise ValueError("a name must be one line of printable characters")
    return name


def spelled_constraint(text: Any) -> dict[str, Any] | None:
    """Read a constrained code from text such as `loco:18,1`. Return None for anything else.

    >>> spelled_constraint("LOCO (18, 1)")
    {'loco': {'m': '18', 'x': '1'}}
    """
    match = _SPELLED_CONSTRAINT.fullmatch(text) if isinstance(text, str) else None
    if not match:
        return None
    kind = "a_loco" if match["asymmetric"] else "loco"
    return {kind: {"m": match["m"], "x": match["x"]}}


DecoderName: TypeAlias = word(DECODERS)
Format: TypeAlias = word(FORMATS)
Orientation: TypeAlias = word(ORIENTATIONS)
EnsembleKind: TypeAlias = word(ENSEMBLES)
Share: TypeAlias = real(gt=0, le=1)
Size: TypeAlias = count(1, MAX_SIZE)
FirstShift: TypeAlias = count(0, 1)
Edges: TypeAlias = count(0, 1000)
Protograph: TypeAlias = Annotated[
    list[list[Edges]] | None,
    BeforeValidator(_rows_of_table, json_schema_input_type=list[list[Edges]] | str | None),
]
Shift: TypeAlias = count(-1, MAX_SIZE)
Shifts: TypeAlias = Annotated[
    list[list[Shift]],
    BeforeValidator(_rows_of_table, json_schema_input_type=list[list[Shift]] | str),
]
WordLength: TypeAlias = count(2, 10_000)
RunLength: TypeAlias = count(1, 1000)
Columns: TypeAlias = Annotated[
    str,
    BeforeValidator(_columns_as_text, json_schema_input_type=str | int | list[str | int]),
]
DegreePair: TypeAlias = Annotated[
    list[Edges], Field(min_length=2, max_length=2), BeforeValidator(_split_at_comma)
]
Name: TypeAlias = Annotated[
    str, Field(min_length=1, max_length=200), AfterValidator(_check_printable)
]
Scales: TypeAlias = axis(Share)
Offsets: TypeAlias = axis(real(ge=0, le=100))
Widths: TypeAlias = axis(count(2, 10))
LlrSteps: TypeAlias = axis(real(ge=0.001, le=100))
Schedules: TypeAlias = axis(word(SCHEDULES))
TargetBers: TypeAlias = axis(real(ge=1e-10, le=0.01))
LlrNoises: TypeAlias = axis(real(gt=0))


class DecoderEntry(Strict):
    """A decoder. Where settings are lists, every combination of them is a decoder."""

    name: DecoderName = "sum-product"
    scale: Scales = Field(
        None, description="Normalised min-sum: a check's output is multiplied by this. Default: 1."
    )
    offset: Offsets = Field(
        None, description="Offset min-sum: this LLR is subtracted after scaling. Default: 0."
    )
    bits: Widths = Field(
        None, description="The width of min-sum's messages. Default: floating point."
    )
    llr_step: LlrSteps = Field(
        None,
        description="With bits, the LLR of one quantiser step. Default: 16 / 2^bits, at most 2.",
    )
    schedule: Schedules = Field(
        None, description="The order of the decoder's updates. Default: flooding."
    )
    target_ber: TargetBers = Field(
        None,
        description="The bit error rate that counts as decoded in a threshold. Default: 1e-5, and "
        "a vanishing one for sum-product.",
    )
    llr_noise: LlrNoises = Field(
        None,
        description="Min-sum's channel LLRs come from a fixed table, made for this noise. "
        "Default: the true noise.",
    )

    @model_validator(mode="after")
    def _check(self) -> "DecoderEntry":
        self.decoders()
        return self

    def decoders(self) -> list[Decoder]:
        """Return a decoder for each combination of the settings."""
        axes = {key: listed(value) for key, value in self if value is not None}
        if prod(len(values) for values in axes.values()) > _MOST_DECODERS:
            raise ValueError(f"these settings combine to more than {_MOST_DECODERS:,} decoders")
        return [
            Decoder(**dict(zip(axes, settings, strict=True)))
            for settings in product(*axes.values())
        ]


class Loco(Strict):
    """A-LOCO forbids a run of up to x zeros between ones. LOCO also forbids the inverse."""

    m: WordLength = Field(description="The length of a codeword.")
    x: RunLength = Field(description="The longest forbidden run, and the length of a bridge.")


class Protection(Strict):
    """The constrained code over the protected bits: just its rate, or a LOCO or A-LOCO code."""

    rate: Share = None
    loco: Loco | None = None
    a_loco: Loco | None = None

    @model_validator(mode="before")
    @classmethod
    def _read_spelled(cls, given: Any) -> Any:
        """The short form of an entry arrives as its `rate`, also where it names a code."""
        text = given.get("rate") if isinstance(given, dict) else None
        if code := spelled_constraint(text):
            return code
        if isinstance(text, str) and re.match(r"\W*[a-z]{2}", text, re.IGNORECASE):
            raise ValueError(
                f"{text[:40]!r} is not a constrained code that uep has. Those are loco:M,X and "
                "a-loco:M,X, as in loco:18,1; for any other, give just its rate, as in 0.667"
            )
        return given

    @model_validator(mode="after")
    def _check(self) -> "Protection":
        if [self.rate, self.loco, self.a_loco].count(None) != 2:
            raise ValueError("give one rate such as 0.9, or one code such as loco:18,1")
        return self


class CodeEntry(Strict):
    """A given code: exactly one of file, base, shifts and regular, and how to read it."""

    name: Name = Field(None, description="The code's name in the results. Default: the file's.")
    file: str | None = Field(
        None, description="A parity-check or base matrix, relative to the config file."
    )
    base: Protograph = Field(
        None, description="A protograph: the number of edges in each column, row by row."
    )
    shifts: Shifts = Field(
        None, description="A quasi-cyclic code: its shifts, row by row, with -1 for an empty block."
    )
    regular: DegreePair = Field(
        None, description="[d_v, d_c] of a regular code, with d_v parity edges at each check."
    )
    format: Format = Field(None, description="The file's format. Default: found from its content.")
    variable: Name = Field(
        None, description="Which of the file's named tables to read. Default: the only one, or H."
    )
    orientation: Orientation = Field(
        None, description="Which comes first in a file that is a code both ways round."
    )
    shifts_from: FirstShift = Field(
        None, description="What a table's shifts count from. With 1, a 0 is an empty block."
    )
    lifting: Size = Field(None, description="The circulant size of a base matrix.")
    base_rows: Size = Field(None, description="Keep only this many rows of a base matrix.")
    length: Size = Field(None, description="The length of a code that has no size of its own.")
    punctured: Columns = Field(None, description="The columns that are not sent, counted from 1.")
    parity_columns: Columns = Field(
        None, description="first, last, or ranges such as 1-288. Default: found from their shape."
    )
    ensemble: EnsembleKind = Field(
        None,
        description="What density evolution takes for the code. Default: its protograph, if it "
        "has one, and else its degree distributions.",
    )
    sha256: str | None = Field(None, description="Refuse the file unless it has this hash.")


Decoders: TypeAlias = axis(entry(DecoderEntry, "name", DecoderName), mappings=True)
ProtectionRates: TypeAlias = axis(
    entry(Protection, "rate", Share | str), "Protection", Share, mappings=True
)
Codes: TypeAlias = axis(entry(CodeEntry, "file", str), mappings=True)


def resolve_decoders(entries: Any, with_sum_product: bool) -> list[dict[str, Any]]:
    """Return each decoder once, as the arguments of `Decoder`, in the order of the results.

    Without `entries` that is sum-product alone.
    """
    decoders = {decoder for each in listed(entries or []) for decoder in each.decoders()}
    if with_sum_product or not decoders:
        decoders.add(Decoder())
    ordered = sorted(decoders, key=lambda each: (list(DECODERS).index(each.name), each.label))
    return [{"name": decoder.name, **decoder.stated} for decoder in ordered]


def resolve_protections(entries: Any) -> list[Any]:
    """Return each `Protection` once: first the plain rates, then the codes, both sorted."""
    rates = {each.rate for each in listed(entries) if each.rate}
    codes = {
        (kind, sizes.m, sizes.x)
        for each in listed(entries)
        for kind in KINDS
        if (sizes := getattr(each, kind))
    }
    return [*sorted(rates), *({kind: {"m": m, "x": x}} for kind, m, x in sorted(codes))]
