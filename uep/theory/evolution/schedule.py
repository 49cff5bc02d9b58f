"""What a threshold of layered min-sum must say about its schedule.

Either the threshold is that of flooding, because the layers cannot be followed. Or it is the
layered one, which can be far lower. A remedy for that is named only after it has been tried.
"""

from dataclasses import replace

from uep.notes import Note
from uep.theory.evolution.base import Evolution
from uep.theory.evolution.min_sum import MinSum

MUCH_MORE = 1.05
"""The layered schedule loses much if flooding tolerates this many times its noise."""
_ADVISED_SCALE = 0.75


def schedule_notes(evolution: Evolution, threshold: float) -> list[Note]:
    """Return the notes on the evolution's `threshold`, with the thresholds of the remedies."""
    if not isinstance(evolution, MinSum) or not evolution.layers:
        return flooding_notes(evolution)
    much_more = MUCH_MORE * threshold
    flooding = _flooding(evolution)
    if much_more >= evolution.channel.max_noise or not flooding.decodes(much_more):
        return []
    flooded = flooding.threshold()
    if flooded <= much_more:  # it fails at a lower noise
        return []
    scaled = _scaled(evolution).threshold()
    return [
        Note(
            "layered_loses",
            scale=_ADVISED_SCALE if scaled > much_more else None,
            thresholds={"layered": threshold, "flooding": flooded, "scaled": scaled},
        )
    ]


def loss_notes(evolution: Evolution, much_more: float) -> list[Note]:
    """Return a note if flooding decodes what the layered schedule does not, at one noise.

    That noise is `MUCH_MORE` times a result's. This needs no threshold, so it is quick, and serves
    a medium too, each of whose noises is a channel of its own.
    """
    if not isinstance(evolution, MinSum) or not evolution.layers:
        return []
    if evolution.decodes(much_more) or not _flooding(evolution).decodes(much_more):
        return []
    scale = _ADVISED_SCALE if _scaled(evolution).decodes(much_more) else None
    return [Note("layered_loses", scale=scale, more_pct=100 * (MUCH_MORE - 1))]


def flooding_notes(evolution: Evolution) -> list[Note]:
    """Return a note if the evolution floods, though the decoder's own schedule would matter."""
    if isinstance(evolution, MinSum) and evolution.why_it_floods:
        return [Note("threshold_for_flooding", cause=evolution.why_it_floods)]
    return []


def _flooding(evolution: MinSum) -> MinSum:
    return evolution.under(replace(evolution.decoder, schedule="flooding"))


def _scaled(evolution: MinSum) -> MinSum:
    return evolution.under(replace(evolution.decoder, scale=_ADVISED_SCALE, offset=0.0))
