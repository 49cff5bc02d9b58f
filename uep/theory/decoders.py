"""The decoders, their settings, and what each covers."""

from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np

from uep.errors import InputError
from uep.theory.channels import Channel
from uep.theory.maths.arrays import Array, Floats
from uep.theory.media.medium import Medium

TARGET_BER = 1e-5
SCHEDULES = ("flooding", "layered")


class Kind(NamedTuple):
    channels: tuple[str, ...] | None
    """None for all."""
    settings: tuple[str, ...]
    simulated: bool
    seconds: tuple[float, float]
    """The rough cost of a threshold: in any case, and for each edge type at degrees up to 8."""


DECODERS = {
    "sum-product": Kind(None, ("schedule", "target_ber"), True, (0.008, 0.003)),
    "min-sum": Kind(
        ("bsc", "awgn", "flash"),
        ("scale", "offset", "bits", "llr_step", "schedule", "target_ber", "llr_noise"),
        True,
        (0.25, 0.025),
    ),
    "gallager-a": Kind(("bsc",), (), False, (0.01, 0.0002)),
    "three-level": Kind(("bsc",), ("target_ber",), False, (0.3, 0.002)),
}


@dataclass(frozen=True)
class Decoder:
    """A min-sum check sends max(scale x the least magnitude - offset, 0), in LLR units.

    With `bits`, LLRs are whole multiples of `llr_step` and saturate at `top` of them.

    >>> Decoder("min-sum", offset=0.5, bits=5, schedule="layered").label
    'min-sum (offset 0.5, 5 bits, step 0.5, layered)'
    """

    name: str = "sum-product"
    scale: float = 1.0
    offset: float = 0.0
    bits: int | None = None
    llr_step: float | None = None
    schedule: str = "flooding"
    target_ber: float | None = None
    llr_noise: float | None = None
    """The noise that the LLRs of unprotected bits are fixed for; by default the true one."""

    def __post_init__(self) -> None:
        if foreign := [key for key in self.stated if key not in DECODERS[self.name].settings]:
            owners = " and ".join(n for n, kind in DECODERS.items() if foreign[0] in kind.settings)
            raise InputError(f"decoder {self.name} has no {foreign[0]}; that goes with {owners}")
        if self.llr_step and not self.bits:
            raise InputError("llr_step goes with bits; give both, or neither for floating point")
        if self.bits and not self.llr_step:
            object.__setattr__(self, "llr_step", min(2.0 ** (4 - self.bits), 2.0))

    @property
    def stated(self) -> dict[str, Any]:
        """The settings that are not the defaults."""
        values = ((field, getattr(self, field.name)) for field in fields(self)[1:])
        return {field.name: value for field, value in values if value != field.default}

    @property
    def label(self) -> str:
        forms = {"bits": "{} bits", "llr_step": "step {:.8g}", "schedule": "{}"}
        forms |= {"target_ber": "to BER {:.8g}", "llr_noise": "LLRs for {:.8g}"}
        words = [
            forms.get(key, key + " {:.8g}").format(value) for key, value in self.stated.items()
        ]
        return f"{self.name} ({', '.join(words)})" if words else self.name

    @property
    def unscheduled(self) -> "Decoder":
        """All that a threshold depends on."""
        return replace(self, schedule="flooding")

    @property
    def top(self) -> int:
        return 2 ** ((self.bits or 1) - 1) - 1

    def corrected(self, steps: Array) -> Array:
        """In fixed point, what a check sends for a least magnitude: rounded, with halves up."""
        return np.maximum(np.floor(steps * self.scale + self.rounding), 0).astype(np.int64)

    @property
    def rounding(self) -> float:
        """What `corrected` adds before it rounds down. The margin outweighs float32's errors."""
        return 0.5003 - self.offset / (self.llr_step or 1.0)

    def jumps(self, channel: Channel) -> Floats:
        """In rising order, the noises at which an LLR of the channel rounds to another step."""
        if not self.llr_step or self.llr_noise:
            return np.empty(0)
        llrs = self.llr_step * (np.arange(self.top) + 0.5)
        return channel.noises_with_llr(llrs[llrs < 30])

    def cautions(self, channel: Channel | None = None, noise: float = 0.0) -> list[str]:
        """Where a setting does not do what its label says, perhaps only at one noise."""
        steps, step, found = np.arange(self.top + 1), self.llr_step, []
        if step and not self.corrected(steps).any():
            most = self.top * step
            return [f"Every message is 0: scale and offset swallow even the largest, {most:g}."]
        for name, neutral in (("scale", 1.0), ("offset", 0.0)) if step else ():
            plain = replace(self, **{name: neutral})  # type: ignore[arg-type]
            if plain != self and (plain.corrected(steps) == self.corrected(steps)).all():
                found.append(
                    f"The {name} {getattr(self, name):g} rounds to nothing in steps of {step:g}, "
                    "so the decoder has none; a smaller llr_step would keep it."
                )
        if channel and self.name == "min-sum":
            llrs, chances = channel.outcomes(noise, self.llr_noise)
            magnitudes = np.abs(llrs)
            sent = self.scale * magnitudes - self.offset
            if step:
                sent = self.corrected(np.minimum(np.round(magnitudes / step), self.top))
            if chances[sent > 0].sum() < 1e-3:
                found.append(
                    "Every message is 0 at this noise: the channel's LLRs round to 0, or scale and "
                    "offset swallow them."
                )
        return found

    def check_covers(self, channel: Channel | Medium, simulated: bool) -> None:
        kind = DECODERS[self.name]
        if isinstance(channel, Channel) and kind.channels and channel.name not in kind.channels:
            raise InputError(
                f"decoder {self.name} does not cover the {channel.name}, "
                f"only the {' and '.join(kind.channels)}"
            )
        if self.llr_noise:
            channel.check_noise("llr_noise", self.llr_noise)
        if simulated and not kind.simulated:
            others = " and ".join(name for name, other in DECODERS.items() if other.simulated)
            raise InputError(f"decoder {self.name} has thresholds only; simulation covers {others}")
