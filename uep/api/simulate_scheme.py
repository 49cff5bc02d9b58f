"""The simulation of one scheme of a comparison, by the steps that the stage `simulate` takes."""

from collections.abc import Mapping
from typing import Any

from uep.errors import InputError
from uep.finite.codes.code import Code
from uep.finite.simulation.caveats import crossing_notes
from uep.finite.simulation.runner import Runner
from uep.notes import Note
from uep.present.sentences import reason_columns
from uep.stages.schemes.cases import Case
from uep.stages.simulate.matrices import Built, build_designed, build_given
from uep.stages.simulate.recipes import DesignedRecipe
from uep.stages.simulate.subjects import Subject, designed_on_medium, given_on_medium, no_matrix
from uep.stages.simulate.trials import crossing_on_medium
from uep.study.sweep import Simulation
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import Watch
from uep.theory.schemes.scheme import Scheme


def simulated_columns(
    case: Case,
    scheme: Scheme,
    row: Mapping[str, Any],
    simulation: Simulation,
    decoder: Decoder,
    *,
    given: Code | None,
    threads: int,
    watch: Watch | None,
) -> dict[str, Any]:
    """Find the medium's noise at which a scheme has the target FER, and return the row's new keys.

    `row` must have a code: a design, or a shortening of the `given` code. If no matrix of the
    wanted size can be built, only the status, the reason and the notes are returned.
    """
    if given:
        subject = given_on_medium(case, scheme, row, simulation, decoder)
    else:
        subject = designed_on_medium(scheme, row, simulation, decoder, simulation.lengths[0])
    if subject.refusal:
        return _status("infeasible", [subject.refusal])
    try:
        built = _build(subject, given)
    except InputError as error:
        return _status("infeasible", [no_matrix(str(error))])

    assert subject.scheme
    goal = crossing_on_medium(subject, subject.scheme, simulation.target_fers[0])
    crossing = Runner(built.code, threads).find_crossing(goal, watch)
    notes = [*crossing.outcome.notes, *crossing_notes(goal.setting, crossing), *subject.notes]
    return {
        "n": built.facts["n"],
        "k": built.facts["k"],
        **subject.frame_columns(built.facts),
        **_status(crossing.outcome.status, notes),
        **crossing.columns("simulated_noise"),
    }


def _build(subject: Subject, given: Code | None) -> Built:
    if isinstance(subject.recipe, DesignedRecipe):
        return build_designed(subject.recipe)
    assert subject.recipe
    assert given
    return build_given(subject.recipe, given)


def _status(status: str, notes: list[Note]) -> dict[str, Any]:
    columns = reason_columns(notes)
    return {
        "simulated_status": status,
        "simulated_reason": columns["reason"],
        "simulated_notes": columns["notes"],
    }
