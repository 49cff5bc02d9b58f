"""Which thresholds the given codes need. The stage `price` plans its shortened codes here too."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from uep.errors import InputError
from uep.stages.about import counted, in_words
from uep.stages.base import Files, Group
from uep.stages.decoding import (
    UNIFORM,
    channel_in,
    channel_number,
    decoder_field,
    decoder_in,
    decoding_axes,
    threshold_seconds,
)
from uep.stages.given.sources import Source, code_id, pack
from uep.study.sweep import GivenCode, GivenOnChannel, Study, Sweeps, of_kind
from uep.theory.channels import CHANNELS, Channel
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import Ensemble, Layers
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records

if TYPE_CHECKING:
    from uep.finite.codes.code import Code

_TYPICAL_STEPS = 8
"""Stands for the layers of a code that has not been read yet."""


class Case(NamedTuple):
    """What a row of given.parquet is about. Its tasks come as arrays of one record."""

    code: GivenCode
    channel: Channel
    decoder: Decoder
    parity_noise: float

    def uniform_task(self) -> Array:
        """Return the task that finds the threshold under uniform noise."""
        return self._task(UNIFORM)

    def unequal_task(self) -> Array:
        """Return the task that finds the information bits' threshold at the parity noise."""
        return self._task(self.parity_noise)

    def shortened_task(self, protection_rate: float, shortened_columns: str | None) -> Array:
        """Return the task that finds the uniform threshold of the shortened code.

        The code is shortened until its rate is the overall rate with this protection of its parity.
        """
        return self._task(UNIFORM, protection_rate, shortened_columns or "")

    def _task(self, parity_noise: float, protection_rate: float = 1.0, columns: str = "") -> Array:
        code = np.array([code_id(self.code.entry)], np.uint64)
        channel = channel_number(self.channel)
        decoder = decoder_field(self.decoder, 1)
        code_and_columns = code ^ ids.text_id(columns)
        return records(
            id=ids.extend(code_and_columns, channel, parity_noise, protection_rate, decoder.number),
            code=code,
            channel=np.array([channel]),
            decoder=decoder.column,
            parity_noise=floats([parity_noise]),
            protection_rate=floats([protection_rate]),
            shortened_columns=np.array([columns.encode()]),
        )


def cases(sweep: GivenOnChannel) -> Iterator[Case]:
    """Yield a sweep's cases in the order of its rows: by code, channel, decoder, parity noise."""
    parity_noises: dict[str, set[float]] = {}
    for grid in sweep.grids:
        on_channel = parity_noises.setdefault(grid.channel.key, set())
        on_channel.update(grid.parity_noise.values().tolist())
    channels = [channel for key, channel in CHANNELS.items() if key in parity_noises]
    for code, channel, decoder in product(sweep.given_codes, channels, sweep.decoders):
        for parity_noise in sorted(parity_noises[channel.key]):
            yield Case(code, channel, decoder, parity_noise)


def groups(study: Study, results: Files) -> Iterator[Group]:
    """Yield one group with both thresholds of every case."""
    tasks = [
        task
        for sweep in of_kind(study.sweeps, GivenOnChannel).values()
        for case in cases(sweep)
        for task in (case.uniform_task(), case.unequal_task())
    ]
    yield group_of("given", np.concatenate(tasks), study)


def group_of(folder: str, tasks: Array, study: Study) -> Group:
    """Return the group of some tasks that `Case` made. Its batches carry their codes' files."""
    codes = _StudyCodes(study)
    return Group(folder, tasks, codes.seconds, codes.about, attachment=codes.attachment)


def rough_seconds(sweeps: Sweeps) -> float:
    """Estimate the stage's time without reading any code."""
    return sum(
        2
        * threshold_seconds(case.decoder, steps=_TYPICAL_STEPS if case.decoder.needs_layers else 1)
        for sweep in of_kind(sweeps, GivenOnChannel).values()
        for case in cases(sweep)
    )


class _StudyCodes:
    """The given codes of a study, by their ids.

    The planner asks for the cost of new tasks only. That reads their codes, so a fault in a file or
    in `shortened_columns` is reported before any job starts, and a rerun reads nothing.
    """

    def __init__(self, study: Study) -> None:
        self._sources: dict[int, Source] = {}
        self._sweeps: dict[int, dict[str, str | None]] = {}
        """The sweeps that have each code, with their `shortened_columns`."""
        for name, sweep in of_kind(study.sweeps, GivenOnChannel).items():
            for code in sweep.given_codes:
                number = code_id(code.entry)
                self._sources[number] = Source.of(code.entry, study.files)
                self._sweeps.setdefault(number, {})[name] = sweep.shortened_columns
        self._ensembles: dict[int, Ensemble | None] = {}

    def seconds(self, tasks: Array) -> Floats:
        """Estimate the time of each task."""
        for number in set(tasks["code"].tolist()) - self._ensembles.keys():
            self._ensembles[number] = self._ensemble(number)
        return floats(
            [_seconds(self._ensembles[int(task["code"])], decoder_in(task)) for task in tasks]
        )

    def about(self, tasks: Array) -> str:
        """Describe a batch."""
        numbers = np.unique(tasks["code"]).tolist()
        axes = {
            "sweep": [sweep for number in numbers for sweep in self._sweeps[number]],
            "code": [self._sources[number].entry["name"] for number in numbers],
            "channel": [channel_in(task).key for task in tasks],
            **decoding_axes(tasks),
        }
        return f"{counted(len(tasks), 'threshold')}; {in_words(axes)}"

    def attachment(self, tasks: Array) -> bytes:
        """Pack the codes of a batch."""
        return pack(self._sources[number] for number in np.unique(tasks["code"]).tolist())

    def _ensemble(self, number: int) -> Ensemble | None:
        from uep.finite.codes.ensembles import ensemble_of  # scipy.sparse is slow to import

        code = self._checked_code(number)
        try:
            return ensemble_of(code, False, self._sources[number].entry.get("ensemble")).ensemble
        except InputError:  # its rows will say why it has no threshold
            return None

    def _checked_code(self, number: int) -> "Code":
        from uep.finite.codes.shortening import Shortening

        source = self._sources[number]
        sweeps = self._sweeps[number]
        with _blaming(next(iter(sweeps)), source):
            code = source.code()
        for sweep, columns in sweeps.items():
            if columns:
                with _blaming(sweep, source):
                    Shortening.of(code, columns)
        return code


def _seconds(ensemble: Ensemble | None, decoder: Decoder) -> float:
    if ensemble is None:
        return threshold_seconds(decoder, 0)
    steps = 1
    if decoder.needs_layers and isinstance(layers := ensemble.layers, Layers):
        ensemble = layers.ensemble
        steps = sum(layers.slices)
    return threshold_seconds(decoder, ensemble.type_count * ensemble.degrees.max() / 8, steps)


@contextmanager
def _blaming(sweep: str, source: Source) -> Iterator[None]:
    """Start an error's message with the code's place in the config."""
    try:
        yield
    except InputError as error:
        raise InputError(f"sweeps.{sweep}.code: {source.entry['name']}: {error}") from None
