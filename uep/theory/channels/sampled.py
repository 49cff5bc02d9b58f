"""Any one distribution of LLRs, as a channel that designs and thresholds can work on."""

import numpy as np
from numpy.typing import ArrayLike

from uep.theory.channels.base import Channel
from uep.theory.maths.arrays import Floats, floats
from uep.theory.maths.entropy import FREQUENCIES

ITSELF = 0.5


class Sampled(Channel):
    """At the noise `ITSELF`, it is that distribution. With less, some bits are known, and with
    more, some are erased."""

    name = noise_name = "sampled"
    max_noise = 1.0

    def __init__(self, magnitudes: Floats, chances: Floats, parity_side: Channel | None) -> None:
        self._magnitudes, self._chances, self._parity_side = magnitudes, chances, parity_side
        self._spectra: dict[bytes, Floats] = {}

    @property
    def parity_side(self) -> Channel:
        return self._parity_side or self

    def spectrum(self, noise: ArrayLike, frequencies: Floats = FREQUENCIES) -> Floats:
        if (key := frequencies.tobytes()) not in self._spectra:
            weights = self._chances / np.cosh(self._magnitudes / 2)
            self._spectra[key] = (np.cos(np.outer(frequencies, self._magnitudes)) * weights).sum(
                axis=1
            )
        kept, erased = _parts(floats(noise)[..., None])
        return kept * self._spectra[key] + erased

    def mixture(self, noise: float) -> tuple[Floats, Floats]:
        kept, erased = _parts(floats(noise))
        chances = np.append(kept * self._chances, [erased, 1 - kept - erased])
        return np.append(self._magnitudes, [0, np.inf]), chances


def _parts(noise: Floats) -> tuple[Floats, Floats]:
    return 1 - np.abs(noise / ITSELF - 1), np.maximum(noise / ITSELF - 1, 0)
