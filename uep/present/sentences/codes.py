"""Sentences about given and constructed codes, their files, and their net gains."""

from uep.errors import option
from uep.present.sentences.template import Template


def _code_both_ways(taken: str, n: int, checks: int, rank: int) -> str:
    other = "rows-first" if taken == "columns-first" else "columns-first"
    other_code = f"n {checks} and k {checks - rank}" if checks != n else "the other"
    return (
        f"The file is a code both ways round. It was read {taken}, as n {n} and k {n - rank}; for "
        f"{other_code}, give {option('orientation', other)}."
    )


def _redundant_checks(checks: int, rank: int, protograph_rate: float | None = None) -> str:
    warning = (
        f"{checks - rank} of the {checks} checks are redundant: the rank is {rank}. Density "
        "evolution takes them for independent, so a threshold is too optimistic."
    )
    if protograph_rate is None:
        return warning
    return (
        f"{warning} If the table is a protograph and not the whole matrix, give "
        f"{option('format', 'protograph')}: its design rate is {protograph_rate:.5g}."
    )


def _maybe_punctured(columns: int) -> str:
    return (
        f"{columns} columns have weight 1, as in codes that puncture their heaviest columns. All "
        f"are taken to be sent; name any that are not with {option('punctured')}."
    )


def _zeros_may_be_empty(zeros: int, shifts: int) -> str:
    return (
        f"{zeros} of the {shifts} shifts are 0 and none is -1, so each 0 was read as an identity "
        "block. If shifts count from 1 and 0 is an empty block, that is another code: give "
        f"{option('shifts_from', 1)}. To confirm this reading, give {option('shifts_from', 0)}."
    )


def _four_cycles(count: int) -> str:
    cycles = "one 4-cycle" if count == 1 else f"{count} 4-cycles"
    return (
        f"The matrix has {cycles}, which its construction failed to remove. Double the length "
        "until none is left, or give a matrix of your own that has none."
    )


def _threshold_at_ber(noise: float, ber: float, is_uniform: bool) -> str:
    kind = "a uniform noise" if is_uniform else "an information bits' noise"
    return (
        f"The bit error rate stays under {ber:g} up to {kind} of {noise:.5g}; "
        f"{option('target_ber', ber)} makes that the threshold."
    )


def _asymptotic_verdict(simulated: bool) -> str:
    caveat = (
        "The best scheme here rests on thresholds, which are asymptotic: at the code's real length "
        "and a low FER, the shortened code can be level with protected parity or ahead of it."
    )
    if simulated:
        return f"{caveat} This sweep's simulation compares the two at that length."
    return (
        f"{caveat} To simulate both, add "
        "`simulate: {target_fer: 1e-4, protections: [uniform, uep, shortened]}` to the sweep."
    )


SENTENCES: dict[str, Template] = {
    # Reading a file
    "code_both_ways": _code_both_ways,
    "variable_not_h": "No variable is named H, so {variable} was read.",
    "addresses_are_counted": (
        "The first number of each line counts its addresses, and was not taken for one."
    ),
    "table_of_shorter_code": (
        "No address is above {highest}, although this length has {checks} checks: the table is "
        "probably that of a shorter code."
    ),
    "shifts_wrapped": (
        "Shifts up to {highest} were taken mod the lifting, {lifting}, as AFF3CT does. A standard "
        "that scales its shifts in another way has another code."
    ),
    "read_as_protograph": (
        "The first line was read as the table's size, and the entries as a protograph's numbers of "
        "edges."
    ),
    "text_under_table": "The text under the table, from line {line} on, was not read.",
    "zeros_may_be_empty": _zeros_may_be_empty,
    # The matrix
    "redundant_checks": _redundant_checks,
    "dependent_parity": (
        "The {columns} parity columns are dependent, with rank {rank}: no encoder can leave the "
        "other bits free for information."
    ),
    "rank_assumed": "The matrix is too large to find its rank, so k is n minus the checks.",
    "maybe_punctured": _maybe_punctured,
    "empty_column": "Column {column} has weight 0, so its errors never vanish.",
    # Its ensemble and threshold
    "no_protograph": (
        "No protograph was found, so the threshold is that of a long random code with these "
        "degrees. It does not see any other structure."
    ),
    "degrees_say_little": (
        "The threshold is sought for a random code with these degrees, in which the columns of "
        "weight 1 leave errors that this code may not have. So it says little of this code: "
        "`uep simulate` measures the code itself."
    ),
    "protograph_too_large": (
        "The protograph has more than the limit of {limit:,} kinds of edge; the ensemble "
        "`degrees` has no such limit."
    ),
    "mixed_ensembles": (
        "One threshold is the protograph's and the other that of a random code with the same "
        "degrees, so the gain compares two different ensembles."
    ),
    "threshold_at_ber": _threshold_at_ber,
    "shannon_limit": "The Shannon limit is {noise:.4g}.",
    # Construction
    "nearest_rate": "These degrees give no rate {wanted:.4g}. The nearest was taken: {rate:.4f}.",
    "nearest_shape": (
        "Length {wanted_length} and rate {wanted_rate:.4g} do not fit lifting {lifting}. The "
        "nearest that do were taken: length {length} and rate {rate:.4f}."
    ),
    "degree_limited_by_rows": (
        "The base matrix has {rows} rows, which limits d_v_max from {d_v_max} to {rows}; a smaller "
        "lifting allows more."
    ),
    "four_cycles": _four_cycles,
    # A given code on a medium
    "overall_rate_beyond_code": (
        "under this scheme the code holds less than that overall rate, even without shortening"
    ),
    "no_shortening_decodes": (
        "under this scheme the code does not decode at that noise, however far it is shortened"
    ),
    # Net gains
    "check_degree_limits_all": (
        "Scheme all is held back by the limit of {limit} on the check degree, and might be the "
        "best without it."
    ),
    "about_shortened_code": "What follows concerns the shortened code.",
    "asymptotic_verdict": _asymptotic_verdict,
}
