"""Whole gearboxes at full length. Run: python tests/benchmarks/bench_whole.py [PART ...]

The parts are speed, same, and the numbers of the requests from 0; unasked, all run, which takes about 25 minutes.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench_release import MAIN, Version

REQUESTS = (
    "--torque 300 --ratio 30",
    "--torque 2000 --ratio 46 --family RZA-S",
    "--torque 4000 --ratio 65 --family RZA-S",
    "--torque 20000 --ratio 40 --family RZA-S --tolerance lead=60 --tolerance shaft_angle=50 --tolerance profile=25 "
    "--tolerance center_distance=80 --tolerance wheel_axial=-100..50",
    "--torque 500 --ratio 7.33 --family RZAM-S --thrust 40kN --turns 12",
    "--torque 2500 --ratio 18.5 --family RZAM-S --thrust 150kN --turns 20 --bore 50 --tolerance lead=40 "
    "--tolerance shaft_angle=30",
)
PLAIN_RELEASE, MOST_TIMES, MOST_MB = "7534220", 4, 1200
MOST_MARGIN, LEAST_SHARE, MOST_OVERLAP_UM = 0.1, 0.99, 5
INTERRUPTED_AFTER_S = 12


def spiroid(version, line):
    printed, time_s, memory_mb = version.python("-c", MAIN, *line.split(), "--json")
    return json.loads(printed), time_s, memory_mb


def said(text, met):
    print(f"{text}: {'met' if met else 'MISSED'}", flush=True)
    return met


def designed(version, request):
    """The file rates as asked, 200 units within its tolerances pass, and its solids do not overlap."""
    found, time_s, memory_mb = spiroid(version, f"size --whole {request} -o new.toml --fresh")
    rating = spiroid(version, "rate new.toml")[0]
    share = spiroid(version, "study new.toml --only monte-carlo --samples 200")[0]["monte_carlo"]["pass_share"]
    overlap_um = spiroid(version, "flank new.toml -o new.stl")[0]["export"]["overlap_um"]
    limits = ", ".join(f"{each['by']} {each['torque_nm']:.0f}" for each in rating["torque_limits"])
    text = f"{' '.join(request.split()[1:4:2]):12}{found['wheel_outer_diameter_mm']:5g} mm{time_s:5.0f} s"
    text += f"{memory_mb:6.0f} MB  {rating['verdict']}, {rating['rated_margin']:+.1%} ({limits}); "
    text += f"{share:.1%} of the units; overlap {overlap_um:.1f} µm"
    is_near = rating["verdict"] == "passes" and 0 <= rating["rated_margin"] <= MOST_MARGIN
    return said(text, is_near and share >= LEAST_SHARE and overlap_um <= MOST_OVERLAP_UM)


def speed(version):
    before, met = Version(version.folder.parent / "before", PLAIN_RELEASE), []
    for request in ("--torque 2000 --ratio 46", "--torque 4000 --ratio 65"):
        plain_s = spiroid(before, f"size {request} --fresh")[1]
        found, time_s, memory_mb = spiroid(version, f"size --whole {request} --fresh")
        text = f"{request}: {found['wheel_outer_diameter_mm']:g} mm in {time_s:.0f} s and {memory_mb:.0f} MB"
        text += f", {time_s / plain_s:.1f} times the {plain_s:.0f} s of plain size at {PLAIN_RELEASE}"
        met.append(said(text, time_s <= MOST_TIMES * plain_s and memory_mb <= MOST_MB))
    return all(met)


def same(version):
    """A run that is interrupted and resumed, and one on Dask, give what an undisturbed one gives."""
    from distributed import LocalCluster

    line = f"size --whole {REQUESTS[0]} --search quick"
    with tempfile.TemporaryDirectory() as cache:
        environment = version.environment | {"SPIROID_CACHE": cache}
        command = [sys.executable, "-c", MAIN, *line.split(), "--json"]
        signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background inherits it as ignored.
        first = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        time.sleep(INTERRUPTED_AFTER_S)
        first.send_signal(signal.SIGINT)
        status = first.wait()
        again = subprocess.run(command, env=environment, capture_output=True, check=True)
    plain = spiroid(version, f"{line} --fresh")[0]
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        on_dask = spiroid(version, f"{line} --fresh --scheduler {cluster.scheduler_address}")[0]
    resumed = status == 130 and b"kept from an earlier run" in again.stderr and json.loads(again.stdout) == plain
    return all([said("the same after an interruption", resumed), said("the same on Dask", on_dask == plain)])


def main():
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parts = {"speed": speed, "same": same}
    parts |= {str(at): lambda version, at=at: designed(version, REQUESTS[at]) for at in range(len(REQUESTS))}
    with tempfile.TemporaryDirectory() as name:
        version = Version(Path(name) / "now")
        results = [parts[part](version) for part in sys.argv[1:] or parts]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
