"""The memory and time that a simulation job asks a cluster for."""

import math
import re

from uep.finite.simulation.memory import simulation_bytes

_FIXED_MB = 1000
"""Python, the compiler and the construction of a matrix."""


def group_name(length: int, edges: int, on_medium: bool, recipe_id: int) -> str:
    """Name the folder of one matrix's shards. The rule reads the job's size from that name."""
    return f"simulate-n{length}-e{edges}-{'medium-' if on_medium else ''}x{recipe_id:016x}"


def memory_mb(group: str, threads: int) -> int:
    """Return the memory to request for a job in this folder. Each thread has its own buffers."""
    length, edges = map(int, re.findall(r"-[ne](\d+)", group)[:2])
    buffers = simulation_bytes(length, edges, threads, on_medium="-medium-" in group)
    return _FIXED_MB + math.ceil(buffers / 1e6)


def runtime_minutes(job_minutes: float) -> int:
    """Return the time to request. A job stops by 1.5 times its share, and must also compile."""
    return math.ceil(1.5 * job_minutes + 5)
