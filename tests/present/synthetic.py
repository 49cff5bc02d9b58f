"""Results files with made-up numbers, so that presenting them takes no study to be computed."""

import math
from itertools import groupby, product

import numpy as np
import pyarrow as pa
from scipy.stats import binomtest

from uep.errors import Caller, spelled_for
from uep.present.paper_rows import PRINTED, printed_rows
from uep.present.report.screen import closing_screen
from uep.present.report.summary import Summary
from uep.present.results import SCHEMAS, Results
from uep.store.parquet import write_parquet
from uep.study.document import Document
from uep.study.resolve import study_of

ODD = "=$x^2$ <b>&_ | 符 [a]*"
HARDWARE = "min-sum (offset 0.5, 5 bits, step 0.5, layered)"
OK = {"status": "ok", "notes": [], "at_range_end": False, "shannon_gain_is_bound": False}
MEDIUM = {"medium": {"name": ODD, "flips": {"101": 400}}, "schemes": "every"}
GIVEN = {"channel": "bsc", "code": {"name": ODD, "regular": [3, 6]}, "protection_rate": 0.9}
SOURCES = {"reverse": [0.43, 0.57, 0.0, 0.57], "shaped": [0.45, 0.47, 0.27, 0.46]}
SEARCH = {"simulate": {"target_fer": 0.01}}


def stored(folder, config, **files):
    """Write these rows, by file, as the results of this config. A row's sweep defaults to `s`."""
    sweeps = study_of(Document.of("config", {"sweeps": config}), folder).sweeps
    for name, schema in SCHEMAS.items():
        rows = sorted(({"sweep": "s"} | row for row in files.get(name, [])), key=sweep_of)
        parts = [pa.Table.from_pylist(list(part), schema) for _, part in groupby(rows, sweep_of)]
        write_parquet(folder / f"{name}.parquet", schema, parts, sweeps)
    return results_in(folder)


def results_in(folder):
    return Results({path.name: path for path in folder.glob("*.parquet")})


def sweep_of(row):
    return row["sweep"]


def screen_of(results):
    with spelled_for(Caller.CONFIG):
        return closing_screen(Summary.of(results))


def in_sweep(name, rows):
    return [row | {"sweep": name} for row in rows]


def thresholds(uniform, gain):
    average = uniform * (1 + gain / 100)
    noises = {"uniform_noise": uniform, "parity_noise": 0.001, "info_noise": 1.3 * average}
    efficiencies = {"uniform_efficiency": 0.95, "uep_efficiency": 0.96, "shannon_gain_pct": 5.0}
    return OK | noises | efficiencies | {"average_noise": average, "gain_pct": gain}


def design(method, gain, rate=0.6, d_c=7, **changes):
    """A row of gains.parquet or best.parquet."""
    inputs = {"channel": "bsc", "model": "exit", "d_c": d_c, "d_v_min": 2, "d_v_max": 5}
    inputs |= {"given_rate": rate, "given_parity_noise": 0.001} | changes
    code = {"rate": rate, "degrees": [2, 3], "fractions": [0.2, 0.5], "at_stability_limit": False}
    code["gain_at_given_parity_pct"] = gain
    point = {"point_id": str([inputs[name] for name in sorted(inputs)]), "method": method}
    return thresholds((1 - rate) / 6, gain) | code | point | inputs


def best_of(designs):
    """The rows of best.parquet, where each rate has one check degree."""
    return [row | {"fair_gain_pct": 4.0, "d_c_at_edge": row["d_c"] == 6} for row in designs]


def given_code(gain=20.0, **changes):
    """A row of given.parquet."""
    inputs = {"code": ODD, "channel": "bsc", "decoder": "sum-product", "rate": 0.5}
    return thresholds(0.03, gain) | inputs | changes


def given_net(shortened, parity):
    """A given code's row of net.parquet, with the thresholds of both schemes."""
    protection = {"protection": "rate 0.9", "protection_rate": 0.9, "given_parity_noise": 0.001}
    notes = {"notes": ["asymptotic_verdict"], "reason": "It is asymptotic."}
    return given_code() | protection | notes | {"shortened_noise": shortened, "info_noise": parity}


def scheme_rows(given, level, figures, **changes):
    """One case of schemes.parquet. `figures` has what was found for each scheme, or None."""
    found = "overall_rate" if given == "noise" else "noise"
    inputs = {"medium": ODD, "detector": "bcjr", "constraint": "A-LOCO (16, 1)"}
    inputs |= {"d_v_min": 2, "d_v_max": 12, f"given_{given}": level, given: level} | changes
    inputs["point_id"] = f"{given} {level} {inputs['detector']}"
    code = {"rate": 0.8, "limit_rate": 0.9, "pattern_error_rates": [0.01] * 5 + [0.4, 0.01, 0.01]}
    no_code = {"status": "infeasible", "notes": ["no_code"], "reason": "no code decodes"}
    return [
        OK
        | inputs
        | {"scheme": scheme, "source": SOURCES.get(scheme)}
        | (code | {found: figure} if figure else no_code)
        for scheme, figure in figures.items()
    ]


def run_of(row, **changes):
    """The columns that name the simulation of a row of another file."""
    names = [
        "point_id",
        "method",
        "channel",
        "code",
        "medium",
        "detector",
        "constraint",
        "scheme",
        "decoder",
    ]
    run = {name: row.get(name) for name in names} | {"length": 2000, "k": 1000, "four_cycles": 0}
    run["decoder"] = run["decoder"] or "sum-product"
    if not run["medium"]:
        run["given_parity_noise"] = 0.001
    if changes.get("protection") == "shortened":
        run["protection_rate"] = 0.9
    return OK | run | {"code_file": "h.alist"} | changes


def operating_point(run, noise, width=0.01):
    """A row of operating_points.parquet, whose interval reaches `width` of the noise each way."""
    ends = {"info_noise_low": noise * (1 - width), "info_noise_high": noise * (1 + width)}
    return run | ends | {"info_noise": noise, "target_fer": 0.01}


def level(run, noise, errors, frames=1000):
    """A row of simulation.parquet."""
    low, high = binomtest(errors, frames).proportion_ci()
    counts = {"frames": frames, "frame_errors": errors, "fer": errors / frames}
    parity = 0.001 if run.get("protection") == "uep" else noise
    noises = {"info_noise": noise, "average_noise": noise, "parity_noise": parity}
    return run | counts | noises | {"fer_low": low, "fer_high": high}


def waterfall(run, crossing, target_fer=0.01):
    """Levels whose FER is 0.01 at the noise `crossing`."""
    errors = {0.8: 0, 0.9: 1, 1.0: 10, 1.1: 100, 1.2: 700}
    run = run | {"target_fer": target_fer}
    return [level(run, crossing * part, count) for part, count in errors.items()]


def whole_study(folder):
    """A study that has the axes for every kind of figure and table."""
    config = {}
    files = {name: [] for name in SCHEMAS}
    for part in (_rates, _settings, _paper, _given_codes, _media):
        for name, (sweep, rows) in part().items():
            config[name] = sweep
            for file, file_rows in rows.items():
                files[file] += in_sweep(name, file_rows)
    return stored(folder, config, **files)


def _rates():
    rates = [0.6, 0.62, 0.64, 0.66]
    gains = [
        design(method, method * (100 * rate - 7 * d_c), rate, d_c)
        for d_c, rate, method in product([6, 7], rates, [1, 2])
    ]
    best = best_of(row for row in gains if (row["d_c"] == 6) == (row["rate"] < 0.63))
    net = [
        row
        | {"protection": "rate 0.9", "protection_rate": 0.9, "decoder": "sum-product"}
        | {"rival_rate": 0.55, "overall_rate": 0.58, "all_rate": 0.57}
        | {"break_even_rate": row["rate"], "parity_wins_below": row["rate"] + 0.02}
        for row in gains
    ]
    x = np.linspace(0, 1, 9)
    curves = {"a_priori": x, "inverse_check": x**0.5, "variable_uniform": x**0.3}
    curves |= {"variable_uep": x**0.4, "region_parity": x / 10, "region_info": 0.12 - x / 12}
    curves["capacity_info"] = 0.14 - x / 12
    sweep = {"channel": "bsc", "d_c": [6, 7], "rate": rates, "protection_rate": 0.9}
    return {
        "rates": (sweep, {"gains": gains, "best": best, "net": net, "curves": [gains[0] | curves]})
    }


def _settings():
    settings = [{}, {"d_v_min": 3}, {"d_v_max": 4}, {"given_parity_noise": 0.01}]
    gains = [
        design(method, 10.0 + index, **changes)
        for (index, changes), method in product(enumerate(settings), [1, 2])
    ]
    levels = [
        each
        for row, crossing in ((gains[0], 0.05), (gains[2], 0.055))
        for each in waterfall(run_of(row, protection="uniform"), crossing, target_fer=None)
    ]
    verified = [row | {"decoder": "sum-product"} for row in gains]
    rows = {"gains": gains, "best": best_of(gains), "verified": verified, "simulation": levels}
    return {"settings": ({"channel": "bsc", "d_c": 7, "rate": 0.6, "simulate": True}, rows)}


def _paper():
    """Two printed rows of each table. The first gain is 0.1 above the printed one."""
    gains = []
    for printed in printed_rows().groupby("table").head(2).to_dict("records"):
        inputs = {name: printed[name] for name in ("channel", "d_c", "given_noise")}
        values = {name: float(printed[f"{name}_printed"]) for name in PRINTED}
        values["gain_pct"] += 0 if gains else 0.1
        for step in (0.01, 0.02):
            row = design(1, 0, model="paper", grid_step=step, given_rate=None, **inputs)
            gains.append(row | values)
    verified = [
        row | {"decoder": decoder, "gain_pct": 20.0}
        for row, decoder in product(gains, ["sum-product", HARDWARE])
    ]
    sweep = {"channel": "bec", "model": "paper", "d_c": 6, "noise": 0.28, "verify": True}
    return {"paper": (sweep, {"gains": gains, "verified": verified})}


def _given_codes():
    decoders = ["sum-product", HARDWARE]
    given = [
        given_code(20 - 500 * noise, decoder=decoder, parity_noise=noise)
        for decoder, noise in product(decoders, [0.001, 0.005, 0.01])
    ]
    crossings = {"uniform": 0.024, "uep": 0.036, "shortened": 0.03}
    runs = [
        (run_of(given_code(decoder=decoder), protection=protection), crossing - 0.002 * index)
        for index, decoder in enumerate(decoders)
        for protection, crossing in crossings.items()
    ]
    rows = {"given": given, "net": [given_net(0.038, 0.047)]} | _simulated(runs)
    reads = [
        given_code(10 * count, channel=f"flash{count}", code="regular (3,6)") for count in (1, 3)
    ]
    follow_up = given_code(code="regular (4,8)", uniform_noise=0.076)
    return {
        "mine": (GIVEN | SEARCH, rows),
        "reads": (
            {"channel": "flash", "reads": [1, 3], "code": {"regular": [3, 6]}},
            {"given": reads},
        ),
        "regular": ({"channel": "bsc", "code": {"regular": [4, 8]}}, {"given": [follow_up]}),
    }


def _media():
    by_noise = []
    for noise in (0.01, 0.05, 0.1):
        none = 0.96 - 2.7 * noise
        rates = {"none": none, "parity": none - 0.01, "all": 0.76 - noise / 2, "reverse": 0.8}
        rates["shaped"] = max(0.962 - 2.1 * noise, 0.8)
        limit = {"limit_rate": 0.965 - 0.5 * math.sqrt(noise) + 0.04}
        by_noise += [row | limit for row in scheme_rows("noise", noise, rates)]
    found = {"none": 0.08, "parity": 0.085, "all": None, "reverse": 0.12, "shaped": 0.125}
    fixed = {"code": ODD, "decoder": HARDWARE, "d_v_min": None, "d_v_max": None}
    by_rate = scheme_rows("overall_rate", 0.7, found, **fixed)
    runs = [(run_of(row), 0.75 * row["noise"]) for row in by_rate if row["status"] == "ok"]
    chip = MEDIUM | SEARCH | {"overall_rate": 0.7, "code": GIVEN["code"]}
    return {
        "flash": (MEDIUM | {"noise": [0.01, 0.05, 0.1]}, {"schemes": by_noise}),
        "measured": (MEDIUM | {"noise": 0.05}, {"schemes": by_noise[5:10]}),
        "chip": (chip, {"schemes": by_rate} | _simulated(runs)),
    }


def _simulated(runs):
    return {
        "operating_points": [operating_point(run, crossing) for run, crossing in runs],
        "simulation": [each for run, crossing in runs for each in waterfall(run, crossing)],
    }
