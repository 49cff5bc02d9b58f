"""Error counts, and the rates that follow from them."""

from dataclasses import dataclass

from scipy.special import betaincinv


@dataclass
class Counts:
    """Errors among the `k` information bits of a frame. An undecided bit is an error."""

    k: int
    frames: int = 0
    frame_errors: int = 0
    bit_errors: int = 0
    iterations: int = 0

    def with_rates(self) -> dict[str, float]:
        """The counts, the rates, and the Clopper-Pearson 95 % interval of the frame error rate."""
        bad, good = self.frame_errors, self.frames - self.frame_errors
        return {
            "frames": self.frames,
            "frame_errors": bad,
            "bit_errors": self.bit_errors,
            "fer": bad / self.frames,
            "ber": self.bit_errors / (self.frames * self.k),
            "fer_low": float(betaincinv(bad, good + 1, 0.025)) if bad else 0.0,
            "fer_high": float(betaincinv(bad + 1, good, 0.975)) if good else 1.0,
            "mean_iterations": self.iterations / self.frames,
        }
