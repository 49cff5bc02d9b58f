"""A sweep's tables of real frames."""

import pandas as pd

from uep.present.results import Sweep
from uep.present.tables.table import Captioned, noted

_SUBJECT = ["channel", "medium", "detector", "constraint", "scheme", "code", "design_id", "method"]
_RUN = [*_SUBJECT, "decoder", "length", "protection", "status"]


def simulation(sweep: Sweep) -> Captioned:
    columns = [*_RUN, "parity_noise", "info_noise", "average_noise", "frames", "frame_errors"]
    columns += ["fer", "fer_low", "fer_high", "ber", "mean_iterations", "four_cycles"]
    caption = "Simulated error rates of the information bits, with 95 % intervals."
    return caption, noted(sweep.simulation, columns)


def operating_points(sweep: Sweep) -> Captioned:
    columns = [*_RUN, "given_parity_noise", "target_fer", "info_noise", "info_noise_low"]
    columns += ["info_noise_high", "is_best_decoder", "frames"]
    caption = (
        "The raw noise at which the frame error rate crosses the target, with a 95 % interval."
    )
    return caption, noted(sweep.operating_points, columns)


def codes(sweep: Sweep) -> Captioned:
    rows: pd.DataFrame = sweep.simulation.dropna(subset="code_file")
    rows = rows.assign(file="codes/" + rows["code_file"].astype(str), reason=rows["code_note"])
    columns = [
        "file",
        *_SUBJECT,
        "n",
        "k",
        "lifting",
        "degree_counts",
        "parity_columns",
        "girth",
        "four_cycles",
    ]
    caption = (
        "The simulated matrices. Parity columns count from 1, and in a .qc file they are blocks."
    )
    return caption, noted(rows, columns).drop_duplicates()
