"""Times the stage searches as commands, start-up included."""

import json
import subprocess
import sys
from functools import partial

from timing import SPIROID, fastest_s

EXAMPLE = "cylindrical --torque 5 --speed 1500 --ratio 9.9428"
# Arguments, the key of the result, its greatest allowed value, and the target in seconds.
CASES = [
    (f"{EXAMPLE} --start 80 --step 3", "center_distance_mm", 71, 10),
    (EXAMPLE, "center_distance_mm", 71, 10),
    (f"{EXAMPLE} --layout unfolded", "center_distance_mm", None, None),
    ("planetary --ratio 6 --planets 3", "count", None, None),
    ("ball --balls 3 --ratio 5 --radius 12", "max_ball_diameter_mm", None, None),
]


def main():
    missed = False
    print(f"{'spiroid stage':<72}{'result':<30}{'seconds':>8}  target")
    for arguments, key, most, target_s in CASES:
        command = [SPIROID, "stage", *arguments.split(), "--json"]
        seconds, printed = fastest_s(partial(subprocess.check_output, command), repeats=1)
        value = json.loads(printed)[key]
        met = target_s is None or (value <= most and seconds < target_s)
        missed |= not met
        target = "" if target_s is None else f"{most} mm in {target_s} s: {'met' if met else 'MISSED'}"
        print(f"{arguments:<72}{f'{key} {value:.4g}':<30}{seconds:8.2f}  {target}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
