"""Joining the information columns to the rows: progressive edge growth, then local search.

1. **Growth.** Edges are placed one by one, those of the lowest degrees first. Each takes, among the
   rows that are next in line for an edge, the row and shift of least cycle cost (see `cycles`).
2. **Refinement.** For some rounds, each edge is taken out and placed again, now that it sees the
   whole graph. It may trade rows with another edge, which keeps the rows' degrees.
3. **Repair.** Further rounds do that only for edges that still close a 4-cycle or are double.

With a lifting, the best of several attempts is kept. The work is bounded: a larger graph gets fewer
attempts, then fewer rounds, and then sees only shorter cycles. It always sees 4-cycles.
"""

from typing import Any, NamedTuple

import numpy as np

from uep.finite.construction.cycles import (
    DOUBLE_EDGE,
    FOUR_CYCLE,
    LONGEST,
    Graph,
    Walks,
    fill_edge_costs,
    has_degree_two,
    walks_for,
)
from uep.theory.maths.arrays import Array, Floats, Ints
from uep.theory.maths.draws import Draws
from uep.theory.maths.jit import kernel, leaf
from uep.theory.maths.streams import STEP, bits_of, key_of

_TOTAL_VISITS = 3e8
"""The budget for a whole matrix, in edges visited by `fill_edge_costs`."""
_LEAST_VISITS_AT_DEGREE_2 = 2000
"""For one search from a bit of degree 2, however large the graph: its cycles are codewords."""
_SHIFTS_PER_VISIT = 128
"""Vector instructions handle about this many shifts in the time of one more visit."""
_SEARCHES_PER_MOVE = 2.5
"""Placing an edge again takes one call of `fill_edge_costs`, or three if it tries a trade."""
_MOST_ATTEMPTS = 12
_MOST_ROUNDS = 5
_REPAIR_ROUNDS = 30
_MOST_CANDIDATE_ROWS = 400
_CLOSES_FOUR_CYCLE = FOUR_CYCLE / 2
"""An edge that costs at least this closes a 4-cycle, or is double."""

Column = list[tuple[int, int]]
"""The row and the shift of each of a column's edges."""


class Edges(NamedTuple):
    """A finished base graph."""

    row: Ints
    column: Ints
    shift: Ints


class _Effort(NamedTuple):
    attempts: int
    rounds: int
    """Of refinement, in each attempt."""
    visits: int
    """The budget of one call of `fill_edge_costs`."""


class _Attempt(NamedTuple):
    """What the kernels know of one attempt, beside its graph."""

    first_free_edge: int
    """The edges before this one belong to the fixed columns."""
    visits: int
    edge_cost: Floats
    """The cycle cost of each edge when it was last placed."""
    random_state: Array
    """One SplitMix64 state."""


class _Trade(NamedTuple):
    """A move of an edge to another row, whose `partner` edge takes the row that it leaves."""

    partner: int
    """-1 for no move."""
    shift: int
    cost: float
    """Of the edge that moves, at that row and shift."""


def place(
    fixed: list[Column], degrees: Ints, quotas: Ints, lifting: int, seed: int
) -> Edges | None:
    """Add columns of given degrees to a base graph, so that it has few harmful cycles.

    Parameters
    ----------
    fixed
        The first columns, which stay as they are.
    degrees
        The degrees of the columns after those, in rising order.
    quotas
        For each row, how many of the new edges it takes. They sum to the sum of the degrees.
    lifting
        The size of a block; 1 for a plain matrix.
    seed
        Decides the result.

    Returns
    -------
    Edges | None
        The edges of all columns, or None if every attempt left a double edge.
    """
    free_edges = int(degrees.sum())
    fixed_edges = sum(map(len, fixed))
    effort = _effort(fixed_edges, free_edges, lifting)
    draws = Draws(seed)
    attempts = []
    for number in range(effort.attempts):
        graph = unplaced_graph(fixed, degrees, quotas)
        attempt = _Attempt(
            first_free_edge=fixed_edges,
            visits=effort.visits,
            edge_cost=np.zeros(fixed_edges + free_edges),
            random_state=np.full(1, key_of("place", seed, number)),
        )
        queue = _row_queue(quotas, draws)
        cost = _place_edges(graph, walks_for(graph, lifting), attempt, queue, effort.rounds)
        attempts.append((cost, graph))
    _, best = min(attempts, key=lambda cost_and_graph: cost_and_graph[0])
    distinct_places = np.unique(best.edge_column * len(quotas) + best.edge_row)
    if len(distinct_places) < len(best.edge_row):
        return None
    return Edges(best.edge_row, best.edge_column, best.edge_shift)


def _effort(fixed_edges: int, free_edges: int, lifting: int) -> _Effort:
    """Spend the budget first on the depth of the searches, then on rounds, then on attempts."""
    visits_per_edge = _TOTAL_VISITS / (1 + lifting / _SHIFTS_PER_VISIT) / free_edges
    visits_of_full_search = (fixed_edges + free_edges) * (LONGEST // 2 - 1)
    searches_per_edge = visits_per_edge / visits_of_full_search
    rounds = int(np.clip((searches_per_edge - 1) / _SEARCHES_PER_MOVE, 0, _MOST_ROUNDS))
    full_attempts = searches_per_edge / (1 + _SEARCHES_PER_MOVE * _MOST_ROUNDS)
    return _Effort(
        attempts=int(np.clip(full_attempts, 1, min(lifting, _MOST_ATTEMPTS))),
        rounds=rounds,
        visits=int(visits_per_edge / (1 + _SEARCHES_PER_MOVE * rounds)),
    )


def unplaced_graph(fixed: list[Column], degrees: Ints, quotas: Ints) -> Graph:
    """Return the graph for the arguments of `place`, before any edge is entered in its row.

    A bit of degree d has the weight 0.15 x 0.3^(d - 2).
    """
    all_degrees = np.append([len(column) for column in fixed], degrees).astype(np.int64)
    fixed_rows, fixed_shifts = np.array([edge for column in fixed for edge in column]).T
    free_edges = all_degrees.sum() - len(fixed_rows)
    room_in_a_row = quotas.max() + 4  # for three parity edges, and one during a trade
    return Graph(
        column_starts=np.append(0, np.cumsum(all_degrees)),
        edge_column=np.repeat(np.arange(len(all_degrees)), all_degrees),
        edge_row=np.append(fixed_rows, np.full(free_edges, -1)),
        edge_shift=np.append(fixed_shifts, np.zeros(free_edges, np.int64)),
        row_edges=np.zeros((len(quotas), room_in_a_row), np.int64),
        row_degree=np.zeros(len(quotas), np.int64),
        bit_weight=0.15 * 0.3 ** (all_degrees.clip(2, 40) - 2.0),
    )


def _row_queue(quotas: Ints, draws: Draws) -> Ints:
    """List each row as often as its quota: all rows in a random order, then all again, and so on.

    Edges take rows from near the front, so the rows fill up evenly.
    """
    layers = (np.flatnonzero(quotas > filled) for filled in range(quotas.max()))
    return np.concatenate([draws.shuffled(rows) for rows in layers])


@kernel
def _place_edges(graph: Graph, walks: Walks, attempt: _Attempt, queue: Ints, rounds: int) -> float:
    """Run one attempt, and return the sum of the edges' costs."""
    for edge in range(attempt.first_free_edge):
        insert(graph, edge, graph.edge_row[edge], graph.edge_shift[edge])
    for position in range(len(queue)):
        _grow(graph, walks, attempt, queue, position)
    for turn in range(rounds + _REPAIR_ROUNDS):
        flawed_edges = (attempt.edge_cost >= _CLOSES_FOUR_CYCLE).sum()
        if turn < rounds:
            least_cost_to_move = 0.0
        elif flawed_edges < 20 + len(queue) // 20:
            least_cost_to_move = _CLOSES_FOUR_CYCLE
        else:  # there are too many 4-cycles to repair, so only double edges are mended
            least_cost_to_move = DOUBLE_EDGE / 2
        for edge in range(attempt.first_free_edge, len(graph.edge_row)):
            if attempt.edge_cost[edge] >= least_cost_to_move:
                _place_again(graph, walks, attempt, edge)
    return float(attempt.edge_cost.sum())


@leaf
def _grow(graph: Graph, walks: Walks, attempt: _Attempt, queue: Ints, position: int) -> None:
    """Place the next edge in the cheapest of the rows that wait in the queue from `position` on."""
    edge = attempt.first_free_edge + position
    column = graph.edge_column[edge]
    visits = attempt.visits
    if has_degree_two(graph, column):
        visits = max(visits, _LEAST_VISITS_AT_DEGREE_2)
    fill_edge_costs(graph, walks, column, visits)

    first_check = _random_below(attempt, walks.cost.shape[1])
    candidates = min(len(graph.row_degree), _MOST_CANDIDATE_ROWS)
    best_cost = np.inf
    best_shift = 0
    best_place = position
    for place_in_queue in range(position, min(position + candidates, len(queue))):
        cost, shift = _cheapest_shift(walks.cost, queue[place_in_queue], first_check)
        if cost < best_cost:
            best_cost = cost
            best_shift = shift
            best_place = place_in_queue
        if best_cost == 0:
            break

    insert(graph, edge, queue[best_place], best_shift)
    attempt.edge_cost[edge] = best_cost
    for place_in_queue in range(best_place, position, -1):  # rows passed over stay first in line
        queue[place_in_queue] = queue[place_in_queue - 1]


@leaf
def _place_again(graph: Graph, walks: Walks, attempt: _Attempt, edge: int) -> None:
    """Give an edge the cheapest shift in its row or, if that is cheaper, trade it to another."""
    home = graph.edge_row[edge]
    _remove(graph, edge)
    fill_edge_costs(graph, walks, graph.edge_column[edge], attempt.visits)
    first_check = _random_below(attempt, walks.cost.shape[1])
    home_cost, home_shift = _cheapest_shift(walks.cost, home, first_check)
    trade = _find_trade(graph, walks, attempt, edge, home, home_cost, first_check)
    if trade.partner < 0 or not _try_trade(
        graph, walks, attempt, edge, home, home_cost, trade, first_check
    ):
        insert(graph, edge, home, home_shift)
        attempt.edge_cost[edge] = home_cost


@leaf
def _find_trade(
    graph: Graph,
    walks: Walks,
    attempt: _Attempt,
    edge: int,
    home: int,
    home_cost: float,
    first_check: int,
) -> _Trade:
    """Look for a row in which a removed edge costs at least a tenth less than in its `home` row.

    `walks.cost` must hold the costs for this edge's column. `first_check` breaks ties between
    shifts. If no row will do, the trade's partner is -1.
    """
    rows = len(graph.row_degree)
    first_row = _random_below(attempt, rows)
    cost_to_beat = 0.9 * home_cost
    trade = _Trade(-1, 0, cost_to_beat)
    if home_cost <= 0:
        return trade
    # Equal degrees keep each row's mix of degrees. To escape a 4-cycle, any partner will do.
    needs_equal_degree = home_cost < _CLOSES_FOUR_CYCLE
    for step in range(min(rows, _MOST_CANDIDATE_ROWS)):
        row = (first_row + step) % rows
        cost, shift = _cheapest_shift(walks.cost, row, first_check)
        if cost < trade.cost and row != home and graph.row_degree[row]:
            partner = _partner_in(graph, attempt, row, edge, needs_equal_degree)
            if partner >= 0:
                trade = _Trade(partner, shift, cost)
                # The cheapest row's partner may not suit the home row, so sometimes stop earlier.
                if _random_below(attempt, 4) == 0:
                    break
    return trade


@leaf
def _partner_in(
    graph: Graph, attempt: _Attempt, row: int, edge: int, needs_equal_degree: bool
) -> int:
    """Return a random movable edge of a row, of another column than `edge`; -1 if there is none."""
    column = graph.edge_column[edge]
    row_degree = graph.row_degree[row]
    first_slot = _random_below(attempt, row_degree)
    for step in range(row_degree):
        other = graph.row_edges[row, (first_slot + step) % row_degree]
        other_column = graph.edge_column[other]
        # A bit's weight is a function of its degree alone.
        has_equal_degree = graph.bit_weight[other_column] == graph.bit_weight[column]
        is_movable = other >= attempt.first_free_edge
        if is_movable and other_column != column and (has_equal_degree or not needs_equal_degree):
            return int(other)
    return -1


@leaf
def _try_trade(
    graph: Graph,
    walks: Walks,
    attempt: _Attempt,
    edge: int,
    home: int,
    home_cost: float,
    trade: _Trade,
    first_check: int,
) -> bool:
    """Make the trade if the two edges then cost less together. If not, leave `edge` removed.

    This overwrites `walks.cost`. `trade.cost` was found with the partner still in its row, so it
    may be too high: that errs on the side of keeping the edges where they are.
    """
    partner = trade.partner
    partner_column = graph.edge_column[partner]
    row = graph.edge_row[partner]
    old_shift = graph.edge_shift[partner]
    _remove(graph, partner)
    fill_edge_costs(graph, walks, partner_column, attempt.visits)
    old_check = -old_shift % walks.cost.shape[1]  # the one that this shift joins to bit 0
    cost_before = home_cost + walks.cost[row, old_check]

    # The partner's costs again, now with the edge in its new place.
    insert(graph, edge, row, trade.shift)
    fill_edge_costs(graph, walks, partner_column, attempt.visits)
    partner_cost, partner_shift = _cheapest_shift(walks.cost, home, first_check)
    # An allowance of half a 4-cycle lets an edge hand one to the partner, who may shed it in a
    # later round, but not add one.
    allowance = _CLOSES_FOUR_CYCLE if home_cost >= _CLOSES_FOUR_CYCLE else 0.0
    if trade.cost + partner_cost < cost_before + allowance:
        insert(graph, partner, home, partner_shift)
        attempt.edge_cost[edge] = trade.cost
        attempt.edge_cost[partner] = partner_cost
        return True
    _remove(graph, edge)
    insert(graph, partner, row, old_shift)
    return False


@leaf
def _cheapest_shift(cost: Floats, row: int, first_check: int) -> tuple[float, int]:
    """Return the least cost in a row, and its shift. Ties go to the first check from a given one.

    The shift that joins bit 0 to check k is -k mod Z.
    """
    lifting = cost.shape[1]
    least_cost = np.inf
    best_check = 0
    for step in range(first_check, first_check + lifting):
        check = step - lifting if step >= lifting else step
        if cost[row, check] < least_cost:
            least_cost = cost[row, check]
            best_check = check
    return least_cost, -best_check % lifting


@leaf
def insert(graph: Graph, edge: int, row: int, shift: int) -> None:
    """Enter an edge in a row."""
    graph.edge_row[edge] = row
    graph.edge_shift[edge] = shift
    graph.row_edges[row, graph.row_degree[row]] = edge
    graph.row_degree[row] += 1


@leaf
def _remove(graph: Graph, edge: int) -> None:
    """Take an edge out of its row. The row's last edge fills its slot."""
    row = graph.edge_row[edge]
    graph.edge_row[edge] = -1
    graph.row_degree[row] -= 1
    last_slot = graph.row_degree[row]
    for slot in range(last_slot):
        if graph.row_edges[row, slot] == edge:
            graph.row_edges[row, slot] = graph.row_edges[row, last_slot]


@leaf
def _random_below(attempt: _Attempt, stop: int) -> int:
    state: Any = attempt.random_state
    state[0] += STEP
    return int(np.int64(bits_of(state[0]) >> np.uint64(1)) % stop)
