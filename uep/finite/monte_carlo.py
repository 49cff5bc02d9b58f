"""Error rates by simulation.

Frames come in numbered blocks, each with a random stream of its own, and are counted in order up to
the one that completes the error count. So the number of threads cannot change a result.
"""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from uep.finite.code import Code
from uep.finite.counts import Counts
from uep.finite.decoders import frame_decoder
from uep.finite.decoders.base import Medium
from uep.finite.matrix import encode
from uep.theory.channels import Channel
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import Array, Watch

_BLOCK_BITS = 2**23


@dataclass(frozen=True)
class Effort:
    iterations: int
    frame_errors: int
    max_frames: int


@dataclass(frozen=True)
class Link:
    """A code on a channel. Random codewords need H = [staircase | information part]."""

    code: Code
    channel: Channel
    parity_noise: float
    info_noise: float
    random_codewords: bool = False
    decoder: Decoder = field(default_factory=Decoder)


def count_errors(
    link: Link,
    effort: Effort,
    seed: list[int],
    threads: int = 1,
    watch: Watch | None = None,
) -> Counts:
    code, is_info = link.code, ~link.code.is_parity
    decoder = frame_decoder(code.matrix, link.channel, link.decoder)
    medium = Medium(
        link.channel, np.where(is_info, link.info_noise, link.parity_noise), code.punctured
    )

    def outcomes(block: int, frames: int) -> Array:
        """Each frame's bit errors and iterations."""
        rng = np.random.default_rng([*seed, block])
        llrs = decoder.receive_zeros(medium, frames, rng)
        sent: Array = np.ones(1, dtype=np.int8)
        if link.random_codewords:
            messages = rng.integers(0, 2, (frames, code.k), dtype=np.uint8)
            sent = 1 - 2 * encode(code.matrix, messages).view(np.int8)
            llrs *= sent  # the channels are symmetric
        signs, iterations = decoder.decode(llrs, effort.iterations)
        wrong, errors = (signs != sent) & is_info, np.zeros(frames, dtype=np.int64)
        failed = wrong.any(axis=1)
        errors[failed] = [np.count_nonzero(frame) for frame in wrong[failed]]
        return np.column_stack([errors, iterations])

    counts = Counts(int(is_info.sum()))
    blocks = enumerate(_block_sizes(code.n, effort.max_frames))
    with ThreadPoolExecutor(threads) as pool:
        running: deque[Future[Array]] = deque()
        while counts.frame_errors < effort.frame_errors and counts.frames < effort.max_frames:
            while len(running) < 2 * threads - 1 and (block := next(blocks, None)):
                running.append(pool.submit(outcomes, *block))
            _tally(counts, running.popleft().result(), effort.frame_errors)
            if watch:
                watch(
                    max(
                        counts.frame_errors / effort.frame_errors, counts.frames / effort.max_frames
                    )
                )
        pool.shutdown(cancel_futures=True)
    return counts


def _block_sizes(n: int, total: int) -> Iterator[int]:
    """Small blocks first, for runs that end soon; then large ones, which keep the lanes full."""
    done = 0
    while done < total:
        size = min(max(32, min(done + 64, _BLOCK_BITS // n) // 64 * 64), total - done)
        done += size
        yield size


def _tally(counts: Counts, outcomes: Array, frame_errors: int) -> None:
    reached = counts.frame_errors + np.cumsum(outcomes[:, 0] > 0)
    bit_errors, iterations = outcomes[: np.searchsorted(reached, frame_errors) + 1].T
    counts.frames += len(bit_errors)
    counts.frame_errors += int((bit_errors > 0).sum())
    counts.bit_errors += int(bit_errors.sum())
    counts.iterations += int(iterations.sum())
