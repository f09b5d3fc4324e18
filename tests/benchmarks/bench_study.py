"""`spiroid study RZA-S-2000` with 200 Monte Carlo units. Target: under 3 minutes on two cores.

The units are solved on every core and again in one process; the two results must be the same.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SPIROID = (sys.executable, "-c", "from spiroid.workflow.cli.app import main; main()")
STUDY = ("study", "RZA-S-2000", "--samples", "200", "--seed", "1", "--json")
UNITS = ("--only", "monte-carlo", "--fresh")
RUNS = {
    "200 units, every core": UNITS,
    "200 units, one process": (*UNITS, "--workers", "1"),
    "with the sets and the relief, every core": ("--fresh",),
    "the same again, from kept results": (),
}


def main():
    printed = []
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"SPIROID_DB": str(Path(folder) / "catalog.sqlite"), "SPIROID_CACHE": folder}
        print(f"{'run':<44}{'wall s':>8}   ({os.cpu_count()} cores)")
        for title, options in RUNS.items():
            start = time.perf_counter()
            done = subprocess.run([*SPIROID, *STUDY, *options], env=environment, capture_output=True, check=True)
            print(f"{title:<44}{time.perf_counter() - start:>8.1f}", flush=True)
            printed.append(done.stdout)
    same = printed[0] == printed[1] and printed[2] == printed[3]
    print(f"The results are {'the same' if same else 'NOT the same'} on any workers, and when resumed.")
    sys.exit(0 if same else 1)


if __name__ == "__main__":
    main()
