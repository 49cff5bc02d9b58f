"""Measurements through the public API, so that any version of uep can make them. Prints JSON."""

import json
import sys
import time

import uep

DE_POINTS = [
    {"channel": channel, "rate": rate, "d_c": d_c, "d_v_max": d_v_max}
    for channel in ("bsc", "awgn")
    for rate, d_c, d_v_max in (
        (0.55, 7, 10),
        (0.63, 10, 20),
        (0.75, 18, 15),
        (0.85, 36, 25),
        (0.88, 44, 12),
    )
]


def least_cpu(function, repeats):
    """After a first call, which compiles."""
    times = []
    for _ in range(repeats + 1):
        started = time.process_time()
        function()
        times.append(time.process_time() - started)
    return min(times[1:])


def de_points():
    for channel in ("bsc", "awgn"):
        uep.design_point(channel, model="de", d_c=7, rate=0.6)
    started = time.process_time()
    rows = [uep.design_point(model="de", **point) for point in DE_POINTS]
    return {
        "cpu": (time.process_time() - started) / len(rows),
        "thresholds": [x for one, two in rows for x in (one["uniform_noise"], two["info_noise"])],
    }


def regular_threshold():
    return least_cpu(lambda: uep.find_threshold("awgn", lambda_={3: 1}, rho={6: 1}), 5)


def frames(file, channel, noise):
    """The seconds of a frame. The seed gives both versions the same noise."""
    effort = {"iterations": 50, "max_frames": 3000, "frame_errors": 10**9}
    return least_cpu(lambda: uep.simulate_code(file, channel, noise=noise, **effort), 2) / 3000


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*json.loads(sys.argv[2]))))
