"""Sentences about how a row turned out: one for each `Outcome` but `OK`."""

from uep.present.sentences.template import Template

SENTENCES: dict[str, Template] = {
    "parity_above_threshold": (
        "the given parity noise is above this code's threshold, so protecting parity cannot help "
        "it, and the thresholds shown are those of uniform protection"
    ),
    "shannon_gain_is_bound": (
        "at the Shannon limit the information bits' noise would lie beyond the channel's range, "
        "so the Shannon gain is only a lower bound, and the average noise is a poor measure"
    ),
    "gain_at_range_end": (
        "the code still decodes at the end of the channel's noise range, where the search stops, "
        "so the gain is an artefact of that end"
    ),
    "above_capacity": "the threshold is beyond the Shannon limit, so no real code reaches it",
    "numerical_failure": "the computation failed numerically at this point",
    "no_code": "no code with these degrees decodes at the given noise",
    "parity_too_noisy": (
        "decoding needs the information bits to be cleaner than the given parity noise, so "
        "protecting parity gains nothing"
    ),
    "rate_unreachable": (
        "the rate is not between (d_c-2)/(d_c-2+d_v_max) and (d_c-2)/(d_c-2+d_v_min)"
    ),
    "empty_degree_range": "d_v_min is above d_v_max",
    "no_threshold": "density evolution finds no useful threshold",
    "no_parity_columns": "the parity columns are not known; name them with parity_columns",
    "no_baseline": (
        "there is no baseline: no uniformly protected code within these degree limits decodes at "
        "the information bits' noise"
    ),
    "baseline_at_range_end": (
        "the information bits' noise is at the end of the channel's range, so no baseline can be "
        "designed for it"
    ),
    "out_of_frames": (
        "max_frames is too few to find the noise that closely, so there are only bounds; a larger"
        " one goes on from here"
    ),
    "target_above_range": (
        "the frame error rate stays under the target to the end of the range of noise"
    ),
    "target_unreached": "the frame error rate is above the target at any noise",
    "no_crossing": (
        "the frame error rate does not rise steadily through the target, so there are only bounds"
    ),
    "overall_rate_unreachable": (
        "no LDPC code with these degrees has the rate that this scheme needs for that overall rate"
    ),
    "overall_rate_too_low": (
        "that overall rate is too low for this code: it would have to be shortened to under a "
        "thousandth of its information bits"
    ),
    "threshold_at_range_end": (
        "the code still decodes at the end of the noise range, where the search stops"
    ),
}
