"""Each code's best decoder: by its operating point if it has one, and else by its threshold."""

import pandas as pd

from uep.present.results import KEY, Sweep, dicts
from uep.present.slices import groups, named_verified
from uep.present.words import channel_name, code_names


def best_decoders(sweep: Sweep) -> list[str]:
    """Without protection, at the greatest length and the lowest target."""
    points = sweep.operating_points.dropna(subset="info_noise")
    if len(sweep.schemes):
        return []
    if len(points := points[points["protection"] == "uniform"]):
        if len(sweep.gains):
            points = points.drop(columns="code").merge(
                sweep.gains[KEY].assign(code=code_names(sweep.gains))
            )
        each = (_deepest(own) for _, own in groups(points, "code", "channel"))
        return [text for own in each for text in _sentence(own, "info_noise")]
    rows = named_verified(sweep) if len(sweep.verified) else sweep.given
    each = (own for _, own in groups(rows.dropna(subset="uniform_noise"), "code", "channel"))
    return [text for own in each for text in _sentence(own, "uniform_noise")]


def _deepest(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows[rows["length"] == rows["length"].max()]
    return rows[rows["target_fer"] == rows["target_fer"].min()]


def _sentence(rows: pd.DataFrame, column: str) -> list[str]:
    best, *others = dicts(
        rows.sort_values(column, ascending=False, kind="stable").drop_duplicates("decoder")
    )
    if not others:
        return []
    by_frames = "target_fer" in best
    how = (
        f"at FER {best['target_fer']:g}"
        if by_frames
        else "by threshold, which real frames may not follow"
    )
    text = f"The best decoder for {best['code']} on {channel_name(best['channel'])} "
    text += f"is {best['decoder']}, {how}"
    if by_frames and others[0]["info_noise_high"] >= best["info_noise_low"]:
        text += f"; {others[0]['decoder']} is within its interval"
    elif best["decoder"].startswith("sum-product") and len(others) > 1:
        text += f"; the next is {others[0]['decoder']}"
    return [text + "." + " That row has a warning." * isinstance(best["reason"], str)]
