"""Density evolution: the thresholds that iterative decoders reach on very long codes.

Start at `threshold.evolution_of`, which joins an `ensemble`, a channel and a decoder.

- `base` is the search for a threshold, and `nodes` the node update, that all decoders share.
- `feedback` lets the channel change from one iteration to the next, for turbo equalisation.
- `sum_product` holds densities as `quantiser` describes, and iterates them with `kernels`.
  `convergence` decides one noise, `fixed_points` finds the threshold directly, and `stability`
  bounds it.
- `min_sum` and `three_level` build on `signed`. `gallager_a` tracks one error rate per edge type.
- `layers` follows min-sum's layered schedule, and `schedule` says what that does to a threshold.
- `erasure` is a closed form for the accumulator on the BEC.

Throughout, a *message* goes from a bit to a check, and a *reply* from a check to a bit. The
all-zero word is sent, so a positive LLR is right.
"""
