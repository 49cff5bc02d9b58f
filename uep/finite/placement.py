"""The kernel that connects information nodes to the checks of a staircase.

Each edge takes a random free socket that closes no 4-cycle. Degree-2 nodes come first, because they
and the staircase form a graph on the checks in which every cycle is a codeword of that weight: a
bounded search keeps their two checks far apart in it. Effort per edge is bounded.
"""

from typing import NamedTuple

import numpy as np

from uep.theory.maths.arrays import Array
from uep.theory.maths.jit import helper, kernel

_TRIES = 200
_SEARCHED = 1500
_MOST_FAILURES = 50
"""After this many 4-cycles the length is too short for the degrees, and effort is cut."""


class Graph(NamedTuple):
    checks_of: Array
    """`[node, :]`, padded with -1."""
    nodes_of: Array
    """`[check, :]`, padded with -1."""


@helper
def _replace(row: Array, old: int, new: int) -> None:
    for i in range(len(row)):
        if row[i] == old:
            row[i] = new
            return


@helper
def _conflict(graph: Graph, node: int, check: int) -> int:
    """2 if the edge exists already, 1 if it would close a 4-cycle, else 0."""
    worst = 0
    for own in graph.checks_of[node]:
        if own < 0:
            continue
        if own == check:
            return 2
        if abs(own - check) == 1:
            worst = 1
        elif not worst:
            for other in graph.nodes_of[check]:
                if other >= 0:
                    for neighbour in graph.nodes_of[own]:
                        worst |= int(neighbour == other)
    return worst


@helper
def _search(links: Array, start: int, budget: int, rank: Array, queue: Array) -> int:
    """Number the checks nearest to `start` in `rank`, breadth first; returns how many."""
    queue[0], rank[start], head, count = start, 0, 0, 1
    while head < count < budget:
        for near in links[queue[head]]:
            if near < 0:
                break
            if rank[near] > count:
                rank[near], queue[count] = count, near
                count += 1
        head += 1
    return count


@helper
def _trade(
    graph: Graph, node: int, check: int, allowed: int, first: int, rng: np.random.Generator
) -> bool:
    """Give `check` to an earlier node, from `first` on, and take one of that node's instead."""
    for _ in range(10 * _TRIES if node > first else 0):
        other = int(rng.integers(first, node))
        own = graph.checks_of[other]
        taken = own[rng.integers(0, (own >= 0).sum())]
        _replace(own, taken, -1)
        _replace(graph.nodes_of[taken], other, -1)
        fine = _conflict(graph, other, check) <= allowed
        given = check if fine else taken
        _replace(own, -1, given)
        _replace(graph.nodes_of[given], -1, other)
        if fine and _conflict(graph, node, taken) <= allowed:
            _replace(graph.checks_of[node], -1, taken)
            _replace(graph.nodes_of[taken], -1, node)
            return True
        if fine:
            _replace(own, check, taken)
            _replace(graph.nodes_of[check], other, -1)
            _replace(graph.nodes_of[taken], -1, other)
    return False


@kernel
def place(graph: Graph, degrees: Array, sockets: Array, rng: np.random.Generator) -> bool:
    """Fill `graph`, giving each socket (a check) one edge. False if that needs a double edge."""
    m, far = len(graph.nodes_of), 2**30
    links = np.full((m, graph.nodes_of.shape[1] + 2), -1, dtype=np.int32)
    for check in range(1, m):
        _replace(links[check], -1, check - 1)
        _replace(links[check - 1], -1, check)
    rank = np.full(m, far, dtype=np.int32)
    queue = np.empty(m, dtype=np.int32)
    twos, free = (degrees == 2).sum(), len(sockets)
    hopeless = 0
    for node in range(len(degrees)):
        for edge in range(degrees[node]):
            closing = degrees[node] == 2 and edge == 1
            start = graph.checks_of[node, 0]
            searched = _search(links, start, _SEARCHED, rank, queue) if closing else 0
            best, conflict, distance = 0, 3, -1
            patience = 1 if closing or hopeless >= _MOST_FAILURES else 25
            for _ in range(min(patience * _TRIES, 4 * free)):
                pick = int(rng.integers(0, free))
                found = _conflict(graph, node, sockets[pick])
                if found < conflict or (found == conflict and rank[sockets[pick]] > distance):
                    best, conflict, distance = pick, found, rank[sockets[pick]]
                if conflict == 0 and distance == far:
                    break
            rank[queue[:searched]] = far
            check = sockets[best]
            free -= 1
            sockets[best] = sockets[free]
            first = twos if node > twos + 20 else 0  # leave the degree-2 nodes alone if we can
            if conflict and hopeless < _MOST_FAILURES:
                if _trade(graph, node, check, 0, first, rng):
                    continue
                hopeless += 1
            if conflict == 2:
                if not _trade(graph, node, check, 1, 0, rng):
                    return False
                continue
            _replace(graph.checks_of[node], -1, check)
            _replace(graph.nodes_of[check], -1, node)
            if closing:
                _replace(links[start], -1, check)
                _replace(links[check], -1, start)
    return True
