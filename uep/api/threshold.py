"""A threshold by density evolution."""

from pathlib import Path
from typing import Any

from uep.api.arguments import (
    MAX_DEGREE,
    Distribution,
    channel_named,
    distribution,
    noise_level,
    whole_number,
)
from uep.errors import InputError
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.threshold import stability_limit, true_threshold
from uep.theory.maths.arrays import Watch


def find_threshold(
    channel: str,
    *,
    lambda_: Distribution | None = None,
    rho: Distribution | None = None,
    d_c: int | None = None,
    info_degrees: Distribution | None = None,
    alist: str | Path | None = None,
    parity_columns: str | None = None,
    parity_noise: float | None = None,
    refine: int = 1,
    progress: Watch | None = None,
) -> dict[str, Any]:
    """The belief-propagation `threshold` of an ensemble, with its `rate` and `stability_limit`.

    Give `lambda_` and `rho`, or the accumulator's `d_c` and `info_degrees`, or an `alist` file.
    Distributions are edge fractions by degree. With `parity_noise`, the threshold is that of the
    information bits. `refine` makes the quantiser that many times finer.

    >>> round(find_threshold("bec", lambda_={3: 1}, rho="6:1")["threshold"], 5)
    0.42944
    """
    medium, refine = channel_named(channel), whole_number("refine", refine, 1, 8)
    parity = None if parity_noise is None else noise_level("parity noise", parity_noise, medium)
    given = sum(part is not None for part in (lambda_, rho, d_c, info_degrees, alist))
    if parity_columns is not None and alist is None:
        raise InputError("parity columns go with an alist file only")
    about: dict[str, Any] = {}
    if given == 2 and lambda_ is not None and rho is not None:
        if parity is not None:
            raise InputError(
                "lambda and rho do not say which bits are parity, so take no parity noise"
            )
        ensemble = _ordinary(lambda_, rho)
    elif given == 2 and d_c is not None and info_degrees is not None:
        d_c = whole_number("d_c", d_c, 3, MAX_DEGREE)
        info = distribution("info degrees", info_degrees, totals=(1, 1 - 2 / d_c))
        ensemble = Ensemble.of({2: 1}, info, {(2, d_c - 2): 1})
    elif given == 1 and alist is not None:
        from uep.api.matrix import describe, load_code  # scipy.sparse is slow to import

        code = load_code(alist, parity_columns, unequal=parity is not None)
        ensemble, about = code.ensemble(), describe(code)
    else:
        raise InputError("give lambda with rho, or d_c with info degrees, or an alist file")
    return {
        "threshold": true_threshold(ensemble, medium, parity, refine, progress),
        "rate": round(ensemble.rate, 12),
        "stability_limit": stability_limit(ensemble, medium, parity),
        **about,
    }


def _ordinary(lambda_: Distribution, rho: Distribution) -> Ensemble:
    variables, checks = distribution("lambda", lambda_), distribution("rho", rho)
    ensemble = Ensemble.of(
        {}, variables, {(0, degree): part / degree for degree, part in checks.items()}
    )
    if ensemble.rate <= 1e-12:
        raise InputError(f"lambda and rho give rate {ensemble.rate:z.4g}; are they swapped?")
    return ensemble
