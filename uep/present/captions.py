"""Each kind of figure, in the order of the report, with its title and caption; and of table."""

FIGURE_CAPTIONS = {
    "paper_comparison": (
        "Printed and true values",
        "Each row of the paper's tables, at its rate. Open marks are printed values; filled marks"
        " are the same code under belief propagation, by density evolution.",
    ),
    "break_even": (
        "Which scheme is best, at which protection rate?",
        "Each code rate stands for the raw noise that its strongest code bears with protected "
        "parity bits. Protecting only those wins in the narrow band between the two regions, "
        "where there is one.",
    ),
    "error_floor": (
        "What d_v_min costs and buys",
        "The best code without low information degrees has a lower threshold, and far fewer frame "
        "errors at low noise. A triangle that points down is an upper bound: no frame failed.",
    ),
    "gain_by_decoder": (
        "Gain by code and decoder",
        "Left, the average noise that each code bears, without and with protection. Right, the "
        "gain between the two. A weak decoder can gain more and still bear less. A code is "
        "missing under a decoder that has no threshold for it. Sum-product must clear all errors "
        "and min-sum only reach a target, so at a stability limit min-sum can seem the better.",
    ),
    "fair_gain_by_rate": (
        "Fair gain against rate, before the price",
        "The best unequal design against the best uniform design, each with its own best check "
        "degree. The dashed line is what the Shannon limit itself gains: up to there, the gain is"
        " the channel's and not the code's. "
        "A ring warns that a check degree beyond those swept may be better.",
    ),
    "fair_gain_by_degree": (
        "Fair gain against the degree limit",
        "A higher limit lets both designs come closer to capacity. Where they both do, the fair "
        "gain comes close to the dashed gain of the Shannon limit.",
    ),
    "efficiency": (
        "Rate over capacity",
        "The best design of each rate, by each model's own threshold: 1 is the Shannon limit. "
        "Only model de gives thresholds that a real decoder reaches.",
    ),
    "gain_by_rate": (
        "Gain against rate, before the price",
        "Method 1 protects the parity bits of a code designed for uniform noise. Method 2 designs"
        " for unequal noise and compares with the same code under uniform noise, which flatters "
        "it. Lines follow the check degree that bears the most noise; weaker codes can gain more.",
    ),
    "gain_map": (
        "Gain over rate and check degree",
        "Brighter is more gain; a white cell has no sound code. The black line follows the check "
        "degree that bears the most noise, which is seldom the one that gains most.",
    ),
    "gain_by_parity_noise": (
        "Gain against parity noise",
        "Each line is one point or code, as the given parity noise changes. A flat stretch "
        "means that better parity bits no longer help.",
    ),
    "gain_by_grid_step": (
        "The paper's model against its grid",
        "Each line is one point under method 1. A line ends where the LP has no solution; above "
        "the dashed line, the model claims more than capacity allows.",
    ),
    "exit_chart": (
        "EXIT chart",
        "Decoding climbs between the variable nodes' curve and the inverse check curve. The right"
        " panel magnifies that tunnel: where a curve touches zero, the noise is at its threshold.",
    ),
    "region": (
        "The noise that one code decodes",
        "The code decodes every pair in the shaded region, and no code of its rate decodes beyond"
        " the dashed line. Pairs above the dotted line have a higher average than the uniform "
        "threshold.",
    ),
    "waterfall": (
        "Simulated frame error rates",
        "One code under both kinds of protection at equal average noise, with 95 % intervals. "
        "Vertical lines are the true thresholds. A triangle is an upper bound, where no frame "
        "failed.",
    ),
}

TABLE_KINDS = ["status", "paper_table", "paper_comparison", "follow_up", "best", "efficiency"]
TABLE_KINDS += ["points", "grid_step", "verified", "decoders", "net", "given", "simulation"]


def split_name(name: str) -> tuple[str, str]:
    """The sweep and the kind of a figure called `[<sweep>-]<kind>[_<detail>]`."""
    sweep, _, rest = name.rpartition("-")
    return sweep, next(kind for kind in FIGURE_CAPTIONS if rest.startswith(kind))
