"""The commands that answer one question, with their flags and the help for each.

A flag is a keyword of the command's API function, spelled by `uep.errors.flag_of`. Its value stays
text, which that function converts and checks.
"""

from collections.abc import Mapping
from typing import NamedTuple

from uep.finite.codes.options import FORMATS
from uep.theory.channels import NAMES
from uep.theory.channels.flash import DEFAULT_READS, MOST_READS
from uep.theory.decoders import DECODERS


class Flag(NamedTuple):
    """What `--help` shows for a flag."""

    value: str | None
    """The placeholder for its value, or None for a flag that takes none."""
    help: str


Flags = Mapping[str, Flag]
"""Flags by their keywords in the API."""


class Question(NamedTuple):
    """A command that calls one function of the API and prints its result."""

    function: str
    summary: str
    example: str
    groups: Mapping[str, Flags]
    """Its flags, under their headings in `--help`."""

    @property
    def flags(self) -> Flags:
        """The flags of all groups."""
        return {key: flag for group in self.groups.values() for key, flag in group.items()}


REQUIRED = ("channel", "written", "read")
"""The keywords that a command needs if it has them."""
TAKE_A_LIST = (
    "flips",
    "error_rates",
    "taps",
    "lambda_",
    "rho",
    "info_degrees",
    "schemes",
    "punctured",
    "parity_columns",
    "shortened_columns",
)
"""The keywords whose one value is a list of terms."""

_CHANNEL = {
    "channel": Flag("NAME", ", ".join(NAMES)),
    "reads": Flag(
        "N", f"on flash, the read levels of a cell, 1 to {MOST_READS} (default: {DEFAULT_READS})"
    ),
}
_DESIGN_POINT = {
    "rate": Flag("R", "design the code of this rate that has the highest threshold"),
    "noise": Flag("X", "or: maximise the rate at this uniform channel noise"),
    "info_noise": Flag("X", "or: maximise the rate at this noise of the information bits"),
    "parity_noise": Flag(
        "X",
        "the noise that the protected (constrained-coded) parity bits are assumed to see "
        "(default: 0.001, and 0.32 on awgn)",
    ),
    "protection_rate": Flag(
        "R",
        "add the net gain, after the rate loss of the constrained code: its rate, or loco:M,X or "
        "a-loco:M,X",
    ),
}
_D_V_MAX = Flag("N", "the highest degree of an information node (default: 5)")
_CODE = {
    "alist": Flag("FILE", "a parity-check matrix or a base matrix, in any of the formats"),
    "regular": Flag("DV,DC", "or: the regular code with these degrees"),
    "base": Flag("ROWS", 'or: a protograph, as in "[[3,3]]"'),
    "format": Flag("NAME", f"{', '.join(FORMATS)} (default: found from the content)"),
    "variable": Flag(
        "NAME", "which of the file's named tables to read (default: the only one, or H)"
    ),
    "orientation": Flag(
        "NAME", "columns-first or rows-first, for a file that is a code both ways round"
    ),
    "shifts_from": Flag(
        "N", "what a table's shifts count from, 0 or 1; with 1, a 0 is an empty block (default: 0)"
    ),
    "lifting": Flag("Z", "the circulant size of a base matrix"),
    "base_rows": Flag("N", "keep only this many rows of a base matrix"),
    "length": Flag("N", "the length of a code that has no size of its own"),
    "parity_columns": Flag(
        "COLUMNS", "first, last, or ranges such as 1-288 (default: found from their shape)"
    ),
    "punctured": Flag("COLUMNS", "the columns that are not sent, as ranges, or none"),
}
_ENSEMBLE = Flag(
    "NAME",
    "protograph or degrees: what density evolution takes for the code (default: its protograph, "
    "if it has one)",
)
_SHORTENED_COLUMNS = Flag(
    "COLUMNS", "the information columns that shortening gives up first (default: evenly spread)"
)
_SHORTENING = {
    "shortened_share": Flag("X", "shorten the code by this share of its data bits"),
    "shortened_columns": Flag(
        "COLUMNS",
        "shorten the code by these information columns; with --shortened-share, by these first",
    ),
}
_DECODER = {
    "decoder": Flag("NAME", f"{', '.join(DECODERS)} (default: sum-product)"),
    "scale": Flag("X", "normalised min-sum: multiply a check's output by this (default: 1)"),
    "offset": Flag("X", "offset min-sum: subtract this LLR after scaling (default: 0)"),
    "bits": Flag("N", "the width of min-sum's messages (default: floating point)"),
    "llr_step": Flag(
        "X", "with --bits, the LLR of one quantiser step (default: 16 / 2^bits, at most 2)"
    ),
    "llr_noise": Flag(
        "X", "take min-sum's channel LLRs from a table made for this noise (default: the true one)"
    ),
    "schedule": Flag("NAME", "flooding, or layered for row by row (default: flooding)"),
}
_TARGET_BER = Flag(
    "X",
    "the bit error rate that counts as decoded in a threshold (default: 1e-5, and a vanishing one "
    "for sum-product)",
)
_SIMULATION = {
    "iterations": Flag("N", "the most decoder iterations for one frame (default: 100)"),
    "frame_errors": Flag("N", "a noise level ends at this many frame errors (default: 100)"),
    "max_frames": Flag(
        "N", "or at this many frames (default: 10000, and 20000 / target in a search)"
    ),
    "noise_tolerance": Flag(
        "X",
        "a search ends when half of its 95 % interval is at most this share of the noise "
        "(default: 0.03)",
    ),
    "seed": Flag("N", "fixes the matrix, the data and the noise (default: 1)"),
    "threads": Flag("N", "results do not depend on it (default: all cores)"),
}
_FORCE = Flag(None, "replace the output if it exists")


def _ensemble_flags(model: str, d_v_min: int) -> Flags:
    """Return the flags for what a design may choose from, with a command's own defaults."""
    return {
        "model": Flag(
            "NAME",
            "how decoding is modelled: paper (its EXIT approximation), exit (EXIT charts) or de "
            f"(density evolution) (default: {model})",
        ),
        "d_c": Flag("N", "the check-node degree, or best to search for it (default: best)"),
        "d_v_min": Flag("N", f"the lowest degree of an information node (default: {d_v_min})"),
        "d_v_max": _D_V_MAX,
        "grid_step": Flag("X", "for model paper, the step of its EXIT grid (default: 0.01)"),
    }


_DESIGN = Question(
    "design_point",
    "design a code by each of the paper's two methods, and give its threshold gain",
    "uep design --channel bsc --rate 0.8 --protection-rate loco:18,1",
    {"channel": _CHANNEL, "the point": _DESIGN_POINT, "design": _ensemble_flags("exit", 2)},
)
_BUILD = Question(
    "build_code",
    "design a code and write its parity-check matrix",
    "uep build --channel bsc --rate 0.8 --length 2000 --lifting 40 --output code.qc",
    {
        "channel": _CHANNEL,
        "the point": _DESIGN_POINT,
        "design": _ensemble_flags("de", 3),
        "the matrix": {
            "length": Flag("N", "the bits of a codeword"),
            "lifting": Flag("Z", "make it quasi-cyclic, with circulants of this size"),
            "method": Flag(
                "N", "1 designs for uniform noise, 2 for protected parity bits (default: 1)"
            ),
            "seed": Flag("N", "fixes the matrix (default: 1)"),
            "output": Flag("FILE", "a file ending in .qc or .alist (default: write none)"),
            "force": _FORCE,
        },
    },
)
_THRESHOLD = Question(
    "find_threshold",
    "find the threshold of an ensemble or a code, by density evolution",
    "uep threshold --channel awgn --regular 3,6",
    {
        "channel": {
            **_CHANNEL,
            "parity_noise": Flag(
                "X", "fix the parity bits' noise, and find the threshold of the information bits"
            ),
        },
        "an ensemble": {
            "lambda_": Flag(
                "TERMS", 'edge fractions of the variable degrees: "2:0.3 3:0.7" or "0.3x + 0.7x^2"'
            ),
            "rho": Flag("TERMS", 'edge fractions of the check degrees, as in "6:1"'),
            "d_c": Flag("N", "or: the check degree of a repeat-accumulate code"),
            "info_degrees": Flag(
                "TERMS", "and the edge fractions of its information nodes; sum 1 or 1 - 2/d_c"
            ),
        },
        "or a code": {
            **_CODE,
            "ensemble": _ENSEMBLE,
            **_SHORTENING,
        },
        "decoder": {
            **_DECODER,
            "target_ber": _TARGET_BER,
            "refine": Flag("N", "make density evolution's quantiser N times finer, up to 8"),
        },
    },
)
_SIMULATE = Question(
    "simulate_code",
    "measure the error rates of a code, by finite-length simulation",
    "uep simulate --regular 3,6 --length 1000 --channel awgn --ebn0 2",
    {
        "channel": {
            **_CHANNEL,
            "noise": Flag(
                "X", "the noise of all bits or, with --parity-noise, of the information bits"
            ),
            "ebn0": Flag("DB", "or: that noise as Eb/N0, on awgn"),
            "target_fer": Flag("X", "or: search for the noise at which the FER is this"),
            "parity_noise": Flag("X", "the noise of the protected parity bits"),
        },
        "code": {**_CODE, **_SHORTENING},
        "decoder": _DECODER,
        "simulation": _SIMULATION,
    },
)
_COMPARE = Question(
    "compare_schemes",
    "compare the ways to combine an LDPC code with a constrained code on a storage medium",
    'uep compare --flips "101:400" --noise 0.05',
    {
        "medium": {
            "flips": Flag(
                "TERMS",
                'pattern-dependent errors, as in "101:400 010:3": how many times as often the '
                "middle cell of each pattern of 3 or 5 bits fails as that of the others",
            ),
            "counts": Flag("FILE", "or: measured errors by pattern, as `uep fit` writes them"),
            "error_rates": Flag(
                "TERMS", 'or: the error rate of every pattern, as in "000:0.001 001:0.002 ..."'
            ),
            "taps": Flag(
                "TAPS", "or: a partial-response target: up to five taps, or pr4, epr4 or e2pr4"
            ),
            "noise": Flag(
                "X",
                "each scheme maximises its overall rate at this RBER or, with taps, this sigma "
                "(default for a measured medium: as measured)",
            ),
            "snr_db": Flag("DB", "or, with taps: that noise as 10 log10(1 / sigma^2)"),
            "overall_rate": Flag(
                "R", "or: each scheme finds its threshold at this many data bits per cell"
            ),
        },
        "schemes": {
            "schemes": Flag(
                "NAMES",
                "every, or some of none, parity, all, reverse and shaped (default: every, but "
                "none,parity,all with --json)",
            ),
            "constraint": Flag(
                "CODE", "a-loco:M,1 or loco:M,1 (default: a-loco:16,1, and loco:18,1 with taps)"
            ),
            "detector": Flag(
                "NAME",
                "bcjr, plain (each cell by itself) or turbo (BCJR with feedback from the decoder) "
                "(default: bcjr)",
            ),
        },
        "designed codes": {
            "d_v_min": Flag("N", "the lowest degree of an information node (default: 2)"),
            "d_v_max": _D_V_MAX,
        },
        "or a given code, which each scheme shortens": {
            **_CODE,
            "lifting": Flag("Z", "the circulant size of a base matrix, or of designed codes"),
            "length": Flag(
                "N",
                "the length of a code that has no size of its own; for designed codes, the cells "
                "of a simulated frame",
            ),
            "ensemble": _ENSEMBLE,
            "shortened_columns": _SHORTENED_COLUMNS,
        },
        "decoder": {**_DECODER, "target_ber": _TARGET_BER},
        "simulation": {
            "target_fer": Flag(
                "X",
                "simulate each scheme, and search for the noise at which its FER is this; designed "
                "codes also need --length",
            ),
            "detections": Flag(
                "N", "under turbo, the detector's passes that share the iterations (default: 10)"
            ),
            **_SIMULATION,
        },
    },
)
_FIT = Question(
    "fit_medium",
    "count a medium's errors by written pattern, from dumps of what was written and read",
    "uep fit written.bin read.bin --output chip.csv",
    {
        "dumps": {
            "written": Flag(
                "WRITTEN", "what was written: raw bytes, .npy, hexadecimal, or text of 0 and 1"
            ),
            "read": Flag("READ", "what was read back, of the same length"),
            "bit_order": Flag("NAME", "msb or lsb: the first bit of a raw byte (default: msb)"),
            "page_bits": Flag("N", "the data bits of a page; no pattern spans two pages"),
            "spare_bits": Flag("N", "the bits after each page that are skipped (default: 0)"),
        },
        "counts": {
            "window": Flag("N", "the bits of a pattern, 3 or 5 (default: 3)"),
            "output": Flag("FILE", "write the counts, for `uep compare --counts` and for sweeps"),
        },
    },
)

QUESTIONS = {
    "design": _DESIGN,
    "build": _BUILD,
    "threshold": _THRESHOLD,
    "simulate": _SIMULATE,
    "compare": _COMPARE,
    "fit": _FIT,
}
