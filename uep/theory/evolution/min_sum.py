"""Density evolution of min-sum: exact in fixed point, and on a fine grid in floating point."""

import math
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from uep.notes import Note
from uep.theory.channels import Channel
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import Ensemble, Layers
from uep.theory.evolution.feedback import INFO, PARITY, BitChannel, at_information, by_prior
from uep.theory.evolution.layers import LayeredDecoding
from uep.theory.evolution.signed import NodeUpdates, Signed
from uep.theory.maths.arrays import Array, Floats, floats

_FINE_STEP = 0.125
_FINE_LARGEST_LLR = 24.0
_JUMPS_TRIED = 12
_BESIDE_JUMP = 1e-9


class MinSum(Signed):
    """Min-sum with the settings of `decoder`. `refine` divides the floating-point grid's step."""

    def __init__(
        self,
        ensemble: Ensemble,
        channel: Channel,
        parity: float | None,
        decoder: Decoder,
        refine: int = 1,
    ) -> None:
        super().__init__(ensemble, channel, parity, decoder)
        self._refine = refine
        self._fine_step = _FINE_STEP / refine

    def under(self, decoder: Decoder) -> "MinSum":
        """Return the evolution of the same code and channel with other settings."""
        return MinSum(self.ensemble, self.channel, self.parity, decoder, self._refine)

    @property
    def layers(self) -> Layers | None:
        """The layers that this evolution follows, or None if it floods."""
        if not self.decoder.needs_layers or self.has_feedback:
            return None
        return self.ensemble.layers if isinstance(self.ensemble.layers, Layers) else None

    @property
    def why_it_floods(self) -> str | None:
        """If the decoder is layered and this evolution is not: `feedback`, or one of `NoLayers`."""
        if not self.decoder.needs_layers or self.layers:
            return None
        return "feedback" if self.has_feedback else str(self.ensemble.layers)

    def classes(self, noise: float) -> tuple[BitChannel, BitChannel]:
        """Give each class of bits the LLR table that the decoder has for it."""
        info, parity = super().classes(noise)
        parity_assumed, info_assumed = self.decoder.assumed_noises(parity.noise, info.noise)
        return info._replace(assumed=info_assumed), parity._replace(assumed=parity_assumed)

    def error_rates(self, noise: float) -> Iterator[float]:
        if layers := self.layers:
            return self._layered_error_rates(layers, noise)
        return self._flooding_error_rates(noise)

    def _layered_error_rates(self, layers: Layers, noise: float) -> Iterator[float]:
        ensemble = layers.ensemble
        classes = self.classes(noise)
        step, top = self._grid(classes[INFO])
        updates = NodeUpdates(ensemble, top)
        by_class = np.array([self._channel_density(bits, step, top) for bits in classes])
        _, channels = _channels(ensemble, updates, by_class)
        decoding = LayeredDecoding(layers, updates, channels, self._correction(step, top))
        while True:
            all_replies = decoding.iterate()
            beliefs = ensemble.error_weights @ (all_replies * channels[ensemble.type_of_kind])
            yield updates.error_rate(updates.cumulative(beliefs[None])[0])

    def _flooding_error_rates(self, noise: float) -> Iterator[float]:
        ensemble = self.ensemble
        classes = self.classes(noise)
        step, top = self._grid(classes[INFO])
        updates = NodeUpdates(ensemble, top)
        correction = self._correction(step, top)
        detections = by_prior(classes, partial(self._channel_density, step=step, top=top))
        messages, channels = _channels(ensemble, updates, detections[:, 0])
        while True:
            positive, negative = updates.replies(messages)
            replies = updates.transform(positive @ correction, negative @ correction)
            other_replies, all_replies = updates.sums(replies)
            if self.has_feedback:
                # The detector takes the sums for LLRs, though min-sum overstates them.
                priors = self.prior_weights @ all_replies
                information = updates.face_value_information(priors, step)
                _, channels = _channels(ensemble, updates, at_information(detections, information))
            beliefs = ensemble.error_weights @ (all_replies * channels[ensemble.type_of_kind])
            at_most = updates.cumulative(np.concatenate([other_replies * channels, beliefs[None]]))
            messages = updates.saturated(at_most[:-1])
            yield updates.error_rate(at_most[-1])

    def _grid(self, info: BitChannel) -> tuple[float, int]:
        """Return the LLR of one step, and the largest magnitude in steps.

        In floating point, a channel whose LLRs have one magnitude gets a grid that holds it
        exactly, since ties between sums of such LLRs matter.
        """
        if self.decoder.llr_step:
            return self.decoder.llr_step, self.decoder.top
        magnitude = _only_magnitude(info)
        if magnitude is None or magnitude <= self._fine_step:
            return self._fine_step, int(_FINE_LARGEST_LLR / self._fine_step)
        steps = round(magnitude / self._fine_step)
        step = magnitude / steps
        top = int(_FINE_LARGEST_LLR / step)
        if self._is_plain and steps <= top:  # saturation must not leave the multiples either
            top = steps * math.ceil(top / steps)
        return step, top

    @property
    def _is_plain(self) -> bool:
        """Whether this is floating-point min-sum without a scale or an offset."""
        decoder = self.decoder
        return not decoder.bits and decoder.scale == 1 and decoder.offset == 0

    def _correction(self, step: float, top: int) -> Floats:
        """Return the checks' scale and offset as a matrix between the magnitudes 1 to top."""
        decoder = self.decoder
        magnitudes = np.arange(1, top + 1)
        if decoder.llr_step:
            sent = decoder.corrected(magnitudes)
        else:
            sent = np.maximum(decoder.scale * magnitudes - decoder.offset / step, 0)
        return np.maximum(1 - np.abs(np.minimum(sent, top)[:, None] - magnitudes), 0.0)

    def _channel_density(self, bits: BitChannel, step: float, top: int) -> Floats:
        """Return the density of one class's channel values, on -top to top steps."""
        if self.decoder.llr_step:
            return bits.channel.rounded(bits.noise, step, top, bits.assumed)
        llrs, chances = bits.channel.outcomes(bits.noise, bits.assumed)
        return _split_between_neighbours(llrs / step, chances, top)

    def _noises_to_recheck(self, threshold: float) -> Floats:
        """Add the worst noise for each rounding of the channel's LLRs: that just before a jump.

        Many jumps are each small. Then take the nearest, and as many spread over the rest.
        """
        jumps = self._jumps[self._jumps < threshold]
        if len(jumps) > 2 * _JUMPS_TRIED:
            spread = np.linspace(0, len(jumps) - _JUMPS_TRIED - 1, _JUMPS_TRIED).astype(np.int64)
            jumps = np.append(jumps[spread], jumps[-_JUMPS_TRIED:])
        return np.union1d(super()._noises_to_recheck(threshold), jumps * (1 - _BESIDE_JUMP))

    @cached_property
    def _jumps(self) -> Floats:
        return self.decoder.jumps(self.channel)

    def notes(self, threshold: float) -> list[Note]:
        notes = [*self.decoder.notes(), *super().notes(threshold)]
        if not threshold:
            return notes
        magnitudes = {_only_magnitude(bits) for bits in self.classes(threshold)}
        if self._is_plain and len(magnitudes) == 1 and None not in magnitudes:
            notes.append(Note("min_sum_needs_rounding"))
        return [*notes, *self._higher_range_notes(threshold)]

    def _higher_range_notes(self, threshold: float) -> list[Note]:
        """Return a note on the highest range found that starts at a jump and decodes again."""
        jumps = self._jumps[self._jumps > threshold]
        starts = jumps[:_JUMPS_TRIED] * (1 + _BESIDE_JUMP)
        ends = np.append(jumps[1:], self.channel.max_noise)[: len(starts)]
        for start, end in zip(starts[::-1], ends[::-1], strict=True):
            if self.decodes(start):
                return [Note("more_noise_decodes", low=start, high=self.bisect(start, end))]
        return []


def _channels(ensemble: Ensemble, updates: NodeUpdates, by_class: Floats) -> tuple[Floats, Array]:
    """Return each edge type's channel density, and its Fourier transform."""
    top = updates.top
    always_zero = np.arange(-top, top + 1) == 0
    densities = ensemble.by_edge_type(by_class[PARITY], by_class[INFO], always_zero)
    return densities, updates.transform(densities[:, top + 1 :], densities[:, top - 1 :: -1])


def _only_magnitude(bits: BitChannel) -> float | None:
    """Return the magnitude that all LLRs of a class have, as on the BSC, if there is one."""
    llrs, chances = bits.channel.outcomes(bits.noise, bits.assumed)
    magnitudes = np.unique(np.abs(llrs[chances > 0]))
    return float(magnitudes[0]) if len(magnitudes) == 1 and magnitudes[0] < np.inf else None


def _split_between_neighbours(values: Floats, chances: Floats, top: int) -> Floats:
    """Return a density on -top to top in which each value is split so that it keeps its mean."""
    places = np.clip(values, -top, top) + top
    lower = np.minimum(places.astype(np.int64), 2 * top - 1)
    upper_part = places - lower
    size = 2 * top + 1
    density = np.bincount(lower, chances * (1 - upper_part), size)
    return floats(density + np.bincount(lower + 1, chances * upper_part, size))
