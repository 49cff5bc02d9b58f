"""Min-sum against sum-product: whole simulations on one core, with noise and syndrome check."""

from collections import Counter
from unittest.mock import patch

from benchmarks.measure import best_time, verdict
from uep.finite.blueprint import Blueprint
from uep.finite.code import Code
from uep.finite.decoders import frame_decoder
from uep.finite.monte_carlo import Effort, Link, count_errors
from uep.finite.options import Options
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder

HARDWARE = Decoder("min-sum", offset=0.5, bits=5, llr_step=0.5, schedule="layered")
TARGETS = {HARDWARE: 7, Decoder("min-sum", offset=0.5): 1.5}


def mackay_like():
    """A random (3,6) matrix of length 8,000, without 4-cycles."""
    return Blueprint.regular(3, 6).sized(Options(length=8000)).matrix(1)


def simulation(code: Code, decoder: Decoder, channel: str, noise: float, frames: int):
    link = Link(code, CHANNELS[channel], noise, noise, decoder=decoder)
    return lambda: count_errors(link, Effort(50, 10**9, frames), [1])


def edge_updates(code: Code, decoder: Decoder, noise: float) -> tuple[float, float]:
    """A second, and the mean iterations. Only iterations that a frame needed count."""
    seconds, counts = best_time(simulation(code, decoder, "awgn", noise, 4096))
    return counts.iterations * code.matrix.nnz / seconds, counts.iterations / counts.frames


def speed(code: Code, name: str, noise: float) -> None:
    usual, _ = edge_updates(code, Decoder(), noise)
    for decoder, target in TARGETS.items():
        rate, iterations = edge_updates(code, decoder, noise)
        detail = f"{rate / 1e9:.2f} against {usual / 1e9:.2f} billion; {iterations:.0f} iterations"
        verdict(f"{decoder.label}, {name}", rate / usual, detail, at_least=target)


def floor_profile(code: Code, decoder: Decoder, channel: str, noise: float) -> None:
    """Where the time goes when a frame takes two or three iterations."""
    own, spent = frame_decoder(code.matrix, CHANNELS[channel], decoder), Counter()

    def timed(name, function):
        def call(*arguments):
            seconds, result = best_time(lambda: function(*arguments), 1)
            spent[name] += seconds
            return result

        return call

    own.receive_zeros, own.decode = timed("noise", own.receive_zeros), timed("decode", own.decode)
    run = timed("whole", simulation(code, decoder, channel, noise, 32_768))
    with patch("uep.finite.monte_carlo.frame_decoder", return_value=own):
        run()  # compiles
        spent.clear()
        counts = run()
    whole, drawing, decoding = (
        1e6 * spent[k] / counts.frames for k in ("whole", "noise", "decode")
    )
    print(
        f"{decoder.label}, {channel} {noise}, {counts.iterations / counts.frames:.1f} iterations: "
        f"{whole:.0f} µs a frame; noise {drawing:.0f}, decoding {decoding:.0f}, "
        f"the rest {whole - drawing - decoding:.0f}"
    )


def main() -> None:
    code = Code.of(mackay_like())
    speed(code, "all 50 iterations", 0.95)
    speed(code, "on the waterfall", 0.86)
    for decoder in (Decoder(), HARDWARE):
        floor_profile(code, decoder, "bsc", 0.02)
        floor_profile(code, decoder, "awgn", 0.55)


if __name__ == "__main__":
    main()
