"""A user's code, in the terms in which `uep.theory.schemes.shortened` asks about it."""

from dataclasses import dataclass

from uep.finite.codes.code import Code
from uep.finite.codes.ensembles import CodeEnsemble, ensemble_of
from uep.finite.codes.shortening import Shortening
from uep.notes import Note
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.schemes.shortened import Bits


@dataclass(frozen=True)
class ShortenableCode:
    """See `uep.theory.schemes.shortened.Shortenable`."""

    code: Code
    whole: CodeEnsemble
    shortening: Shortening | None
    """None if the parity columns are unknown."""

    @classmethod
    def of(
        cls, code: Code, shortened_columns: str | None, ensemble: str | None
    ) -> "ShortenableCode":
        """Check the code and the columns to give up first; the arguments are `Shortening.of`'s."""
        if not (code.knows_parity or shortened_columns):
            return cls(code, ensemble_of(code, False, ensemble), None)
        shortening = Shortening.of(code, shortened_columns, ensemble)
        return cls(code, shortening.ensemble(1.0), shortening)

    @property
    def knows_parity(self) -> bool:
        """Whether the code can be shortened."""
        return self.shortening is not None

    def notes(self, decoder: Decoder) -> list[Note]:
        """Return the caveats on the code, and on the ensemble that stands for it."""
        return [*self.code.notes, *self.whole.under(decoder).notes]

    @property
    def size_columns(self) -> dict[str, int | None]:
        """The size of the whole code, from which a simulation is planned."""
        blueprint = self.code.blueprint
        return {
            "code_n": self.code.n,
            "code_edges": blueprint.edges * blueprint.block_size,
            "code_lifting": blueprint.lifting,
        }

    def ensemble(self, kept: float) -> Ensemble:
        """Return the ensemble with this share of the information bits left."""
        return (self.shortening.ensemble(kept) if self.shortening else self.whole).ensemble

    def bits(self, kept: float) -> Bits:
        """Count the bits of a frame with this share of the information bits left."""
        if self.shortening:
            return Bits(kept * self.code.k, *self.shortening.sent_bits(kept))
        written = self.code.k / self.code.rate
        info = self.code.info_share * written
        return Bits(kept * self.code.k, kept * info, written - info)
