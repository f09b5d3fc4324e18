"""A default run of `verify`, and our solver on the same case. Argument: the model. Needs CalculiX.

Targets: at most 20 minutes and 8 GB.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

from spiroid.workflow import api
from spiroid.workflow.mechanics.spiroid.bending import members
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.settings import Settings
from spiroid.workflow.validation.published import inputs

MOST_S, MOST_MB = 1200, 8000


def main(model="RZA-S-2000"):
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        result = api.verify(model, folder, db=Path(folder, "catalog.sqlite"))
        whole_s = time.perf_counter() - start
    solver_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024

    members._tooth.cache_clear()
    members._thread.cache_clear()
    start = time.perf_counter()
    Loading(inputs(model).gear, result.flank, result.errors, Settings()).solve(result.phase, result.torque_nm, True)
    ours_s, run = time.perf_counter() - start, result.calculix

    print(f"{model}: {whole_s:.0f} s, {solver_mb:.0f} MB, {result.mesh.unknowns} unknowns")
    print(f"CalculiX {run.version}: {run.iterations} iterations in {run.seconds:.0f} s")
    print(f"Ours, with its bending model and matrix: {ours_s:.2f} s, which is {run.seconds / ours_s:.0f} times faster")
    print(", ".join(f"{each.name} {each.difference:+.1%}" for each in result.comparison.agreements))
    return int(whole_s > MOST_S or solver_mb > MOST_MB or not result.comparison.agrees)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
