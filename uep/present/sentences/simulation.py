"""Sentences about simulated error rates, and about the search for a target FER."""

from uep.errors import option
from uep.present.sentences.template import Template


def _llr_jump(noise: float) -> str:
    return (
        f"The channel's LLRs round to another step at noise {noise:.4g}, so the frame error rate "
        f"jumps there, and may cross the target more than once. Set {option('llr_noise')} to fix "
        "the LLRs, as a controller does."
    )


SENTENCES: dict[str, Template] = {
    "llr_jump": _llr_jump,
    "parity_not_cleaner": (
        "The channel noise is no higher than the noise assumed for protected parity bits, so this "
        "is the same as uniform noise."
    ),
    "average_out_of_range": (
        "for this average noise, the information bits would need a noise beyond the channel's range"
    ),
    "ber_before_matcher": (
        "The bit errors are those of the information cells. Undoing the distribution matcher "
        "spreads them, so the user data has a higher BER, and the same FER."
    ),
    "no_matrix": "{cause}",
    "first_bits_shortened": (
        "The first {bits} columns of the matrix are shortened, so that all schemes hold the same "
        "data."
    ),
    "source_weakened": (
        "The matcher loses 12 bits of each frame, so the simulated source is weaker than that of "
        "the threshold: its entropy rate is {entropy_rate:.4f}."
    ),
    "frames_not_shaped": (
        "The matcher would lose 12 bits of each frame, and leave too few for the overall rate. So "
        "these frames are not shaped, and count as scheme none."
    ),
}
