"""Each kind of figure, in the order of the report, with its title and caption; and of table."""

FIGURE_CAPTIONS = {
    "paper_comparison": (
        "Do the paper's codes gain what it prints?",
        "Each row of its tables, at its rate. Open marks are printed values; filled marks are the "
        "same code under belief propagation, by density evolution.",
    ),
    "schemes": (
        "Which scheme holds the most at which noise?",
        "The highest line is the best. Without protection, no code passes the dotted capacity of "
        "the detector; a constrained code can, since it avoids the patterns that fail.",
    ),
    "real_frames": (
        "Which scheme bears the most on real frames?",
        "Frames of the same size go from the data through the medium and back. Bars are 95 % "
        "intervals, and vertical lines what very long codes would bear.",
    ),
    "reads": (
        "What does one more read buy, and what does protection?",
        "A step to the right is what more reads buy. The gap between the lines is what protecting "
        "the parity bits buys, which also costs cells.",
    ),
    "break_even": (
        "Which scheme is best, at which protection rate?",
        "Each code rate stands for the raw noise that its strongest code bears with protected "
        "parity bits. Protecting only those wins in the narrow band between the two regions, "
        "where there is one.",
    ),
    "error_floor": (
        "What does a higher d_v_min cost, and what does it buy?",
        "The best code without low information degrees has a lower threshold, and far fewer frame "
        "errors at low noise. An open triangle is an upper bound: no frame failed.",
    ),
    "gain_by_decoder": (
        "What does each code bear under each decoder?",
        "Left, the raw noise that it bears, without and with protection. Right, the paper's gain "
        "in average noise, which is no verdict. A code is missing under a decoder that has no "
        "threshold for it. Sum-product must clear all errors and min-sum only reach a target, so "
        "at a stability limit min-sum can seem the better.",
    ),
    "fair_gain_by_rate": (
        "How much of the gain in average noise is the code's?",
        "The best unequal design against the best uniform design, before the price. Up to the "
        "dashed line, the gain is the channel's: the Shannon limit has it too. A ring warns that "
        "a check degree beyond those swept may be better.",
    ),
    "fair_gain_by_degree": (
        "What is left of the gain as the codes get better?",
        "A higher degree limit lets both designs come closer to capacity, and their gain in "
        "average noise closer to the dashed gain of the Shannon limit.",
    ),
    "gain_by_rate": (
        "How does the paper's gain fall with the rate?",
        "It is in average noise, and before the price. Method 1 protects the parity bits of a code "
        "designed for uniform noise. Method 2 compares a code designed for unequal noise with "
        "itself under uniform noise, which flatters it.",
    ),
    "gain_map": (
        "Do the codes that gain most also bear most?",
        "Brighter is more gain in average noise; a white cell has no sound code. The black line "
        "follows the check degree that bears the most noise.",
    ),
    "gain_by_parity_noise": (
        "How clean must the parity bits be?",
        "Each line is the gain in average noise of one point or code. A flat stretch means that "
        "better parity bits no longer help.",
    ),
    "gain_by_grid_step": (
        "Does the paper's table survive a finer grid?",
        "Each line is one point under method 1. A line ends where the LP has no solution; above "
        "the dashed line, the model claims more than capacity allows.",
    ),
    "exit_chart": (
        "Where does decoding get stuck?",
        "Decoding climbs between the variable nodes' curve and the inverse check curve. The right"
        " panel magnifies that tunnel: where a curve touches zero, the noise is at its threshold.",
    ),
    "region": (
        "Which pairs of noises does one code decode?",
        "Those in the shaded region; no code of its rate decodes beyond the dashed line. Pairs "
        "above the dotted line have a higher average than the uniform threshold.",
    ),
    "waterfall": (
        "Do real frames follow the thresholds?",
        "One code under both kinds of protection, with 95 % intervals. Vertical lines are the true "
        "thresholds. An open triangle is an upper bound, where no frame failed.",
    ),
    "decoders": (
        "Which decoder bears the most on real frames?",
        "The line furthest to the right at your frame error rate is the best. Bars are 95 % "
        "intervals, and an open triangle is an upper bound.",
    ),
}

TABLE_KINDS = ["status", "paper_table", "paper_comparison", "follow_up", "best", "efficiency"]
TABLE_KINDS += ["points", "grid_step", "verified", "decoders", "net", "given", "simulation"]
TABLE_KINDS += ["schemes", "operating_points", "codes"]


def split_name(name: str) -> tuple[str, str]:
    """The sweep and the kind of a figure called `[<sweep>-]<kind>[_<detail>]`."""
    sweep, _, rest = name.rpartition("-")
    return sweep, next(kind for kind in FIGURE_CAPTIONS if rest.startswith(kind))
