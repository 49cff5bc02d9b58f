"""The decoders, their settings, and what each covers."""

from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np

from uep.errors import InputError, option
from uep.notes import Note
from uep.theory.channels import Channel
from uep.theory.maths.arrays import Array, Floats
from uep.theory.media.medium import Medium

TARGET_BER = 1e-5
"""The default `target_ber` of the decoders that leave an error floor."""
SCHEDULES = ("flooding", "layered")


class Seconds(NamedTuple):
    """The rough cost of one threshold, for planning jobs."""

    fixed: float
    per_edge_type: float
    """At degrees up to 8."""


class Kind(NamedTuple):
    """What one decoding algorithm supports."""

    channels: tuple[str, ...] | None
    """The names of the channels that it covers; None for all. It covers every medium."""
    settings: tuple[str, ...]
    """The fields of `Decoder` that it takes."""
    simulated: bool
    """Whether it decodes finite frames too, or has only thresholds."""
    seconds: Seconds


DECODERS = {
    "sum-product": Kind(
        channels=None,
        settings=("schedule", "target_ber"),
        simulated=True,
        seconds=Seconds(fixed=0.008, per_edge_type=0.003),
    ),
    "min-sum": Kind(
        channels=("bsc", "awgn", "flash"),
        settings=("scale", "offset", "bits", "llr_step", "schedule", "target_ber", "llr_noise"),
        simulated=True,
        seconds=Seconds(fixed=0.25, per_edge_type=0.025),
    ),
    "gallager-a": Kind(
        channels=("bsc",),
        settings=(),
        simulated=False,
        seconds=Seconds(fixed=0.01, per_edge_type=0.0002),
    ),
    "three-level": Kind(
        channels=("bsc",),
        settings=("target_ber",),
        simulated=False,
        seconds=Seconds(fixed=0.3, per_edge_type=0.002),
    ),
}

_LABEL_FORMATS = {
    "scale": "scale {:.8g}",
    "offset": "offset {:.8g}",
    "bits": "{} bits",
    "llr_step": "step {:.8g}",
    "schedule": "{}",
    "target_ber": "to BER {:.8g}",
    "llr_noise": "LLRs for {:.8g}",
}


@dataclass(frozen=True)
class Decoder:
    """A decoding algorithm with its settings, for thresholds and simulation alike.

    Parameters
    ----------
    name
        One of `DECODERS`.
    scale, offset
        A min-sum check sends max(scale x the least magnitude - offset, 0), in LLR units.
    bits, llr_step
        In fixed point, LLRs are whole multiples of `llr_step`, and saturate at `top` of them. The
        default step puts the largest LLR near 8, but is at most 2.
    schedule
        One of `SCHEDULES`.
    target_ber
        The information bits' error rate that counts as success in a threshold.
    llr_noise
        The noise that a fixed table of LLRs is made for; see `assumed_noises`.

    Raises
    ------
    InputError
        If the algorithm has no such setting.

    Examples
    --------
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

    def __post_init__(self) -> None:
        for setting in self.stated:
            if setting not in DECODERS[self.name].settings:
                owners = [name for name, kind in DECODERS.items() if setting in kind.settings]
                raise InputError(
                    f"decoder {self.name} has no {option(setting)}; "
                    f"that goes with {' and '.join(owners)}"
                )
        if self.llr_step and not self.bits:
            raise InputError(
                f"{option('llr_step')} goes with {option('bits')}; "
                "give both, or neither for floating point"
            )
        if self.bits and not self.llr_step:
            object.__setattr__(self, "llr_step", min(2.0 ** (4 - self.bits), 2.0))

    @property
    def stated(self) -> dict[str, Any]:
        """The settings that differ from their defaults."""
        return {
            field.name: getattr(self, field.name)
            for field in fields(self)
            if field.name != "name" and getattr(self, field.name) != field.default
        }

    @property
    def label(self) -> str:
        """The name and the stated settings, as results show them."""
        words = [_LABEL_FORMATS[setting].format(value) for setting, value in self.stated.items()]
        return f"{self.name} ({', '.join(words)})" if words else self.name

    @property
    def needs_layers(self) -> bool:
        """Whether its threshold depends on the order of the checks.

        Sum-product is monotone: better messages give better replies, so it ends at the same point
        under every schedule. Min-sum is not.
        """
        return self.name == "min-sum" and self.schedule == "layered"

    @property
    def for_thresholds(self) -> "Decoder":
        """The decoder with its schedule only if thresholds depend on it, so tasks are shared."""
        return self if self.needs_layers else replace(self, schedule="flooding")

    @property
    def top(self) -> int:
        """In fixed point, the largest magnitude in steps."""
        return 2 ** ((self.bits or 1) - 1) - 1

    def corrected(self, steps: Array) -> Array:
        """Return what a fixed-point check sends for each least magnitude. Halves round up."""
        return np.maximum(np.floor(steps * self.scale + self.rounding), 0).astype(np.int64)

    @property
    def rounding(self) -> float:
        """What `corrected` adds before it rounds down: a half, less the offset in steps.

        The half has a margin that outweighs the errors of float32, in which frames are decoded.
        """
        return 0.5003 - self.offset / (self.llr_step or 1.0)

    def jumps(self, channel: Channel) -> Floats:
        """Return, in rising order, the noises at which a channel's LLR rounds to another step."""
        if not self.llr_step or self.llr_noise:
            return np.empty(0)
        boundaries = self.llr_step * (np.arange(self.top) + 0.5)
        return channel.noises_with_llr(boundaries[boundaries < 30])

    def assumed_noises(self, parity: float, info: float) -> tuple[float | None, float | None]:
        """Return the noises that the parity and the information bits' LLR tables are made for.

        Both are None without `llr_noise`: the LLRs are then those of the true noises. With it,
        information bits use the table for `llr_noise`. Parity bits use the table for their own
        noise, but never one for more than `llr_noise`. As the parity noise rises from half the
        information noise to all of it, their table moves to that of the information bits:

            min(llr_noise, parity + clip(2 parity / info - 1, 0, 1) max(llr_noise - info, 0))

        So the rule is continuous, and bits that see one noise share one table.

        >>> decoder = Decoder("min-sum", llr_noise=0.005)
        >>> decoder.assumed_noises(parity=0.001, info=0.004)
        (0.001, 0.005)
        >>> decoder.assumed_noises(parity=0.004, info=0.004)
        (0.005, 0.005)
        """
        table = self.llr_noise
        if not table:
            return None, None
        if parity >= info:
            return table, table
        closeness = max(2 * parity / info - 1, 0.0)
        overstatement = max(table - info, 0.0)
        return min(table, parity + closeness * overstatement), table

    def notes(self, channel: Channel | None = None, noise: float = 0.0) -> list[Note]:
        """Return a note for each setting that does not do what its label says.

        With a `channel`, also check that the checks send anything at this `noise`.
        """
        notes = []
        if step := self.llr_step:
            magnitudes = np.arange(self.top + 1)
            replies = self.corrected(magnitudes)
            if not replies.any():
                return [Note("messages_all_zero", largest=self.top * step)]
            without = {"scale": replace(self, scale=1.0), "offset": replace(self, offset=0.0)}
            for setting, plain in without.items():
                if plain != self and (plain.corrected(magnitudes) == replies).all():
                    value = getattr(self, setting)
                    notes.append(Note("setting_rounds_away", name=setting, value=value, step=step))
        if channel and self.name == "min-sum" and self._is_silent(channel, noise):
            notes.append(Note("messages_zero_at_noise"))
        return notes

    def _is_silent(self, channel: Channel, noise: float) -> bool:
        """Whether nearly all of the channel's LLRs are too small for a check to pass on."""
        llrs, chances = channel.outcomes(noise, self.llr_noise)
        if self.llr_step:
            replies = self.corrected(np.minimum(np.round(np.abs(llrs) / self.llr_step), self.top))
        else:
            replies = self.scale * np.abs(llrs) - self.offset
        return bool(chances[replies > 0].sum() < 1e-3)

    def check_covers(self, channel: Channel | Medium, simulated: bool) -> None:
        """Raise `InputError` unless the decoder works there, in simulation too if `simulated`."""
        kind = DECODERS[self.name]
        if isinstance(channel, Channel) and kind.channels and channel.name not in kind.channels:
            raise InputError(
                f"decoder {self.name} does not cover the {channel.name}, "
                f"only the {' and '.join(kind.channels)}"
            )
        if self.llr_noise:
            channel.check_noise(option("llr_noise"), self.llr_noise)
        if simulated and not kind.simulated:
            others = " and ".join(name for name, other in DECODERS.items() if other.simulated)
            raise InputError(f"decoder {self.name} has thresholds only; simulation covers {others}")
