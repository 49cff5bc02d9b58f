"""Measurements through the public API, so that any version of uep can make them. Prints JSON."""

import json
import sys
import time

import uep


def least_cpu(function, repeats):
    """After a first call, which compiles."""
    times = []
    for _ in range(repeats + 1):
        started = time.process_time()
        function()
        times.append(time.process_time() - started)
    return min(times[1:])


def de_point(channel):
    return least_cpu(lambda: uep.design_point(channel, model="de", rate=0.75, d_v_max=12), 3)


def frames(file, channel, noise, count, settings):
    """The seconds of a frame, beyond those of reading the file."""

    def seconds(frames):
        effort = {"max_frames": frames, "frame_errors": 10**9}
        return least_cpu(
            lambda: uep.simulate_code(file, channel, noise=noise, **effort, **settings), 3
        )

    return (seconds(count + 128) - seconds(128)) / count


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*json.loads(sys.argv[2]))))
