"""The estimated effect of the gauge against full searches with another one. Argument: the number of random gears."""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from random_gears import random_gear

from spiroid.catalog.exchange.resolving import resolve_record
from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow.assessment import assess as assessing
from spiroid.workflow.assessment import mesh
from spiroid.workflow.assessment.gearbox import Gearbox
from spiroid.workflow.assessment.models.inputs import rating_inputs
from spiroid.workflow.assessment.task import RatingInputs
from spiroid.workflow.mechanics.spiroid.geometry import gear as dimensions
from spiroid.workflow.mechanics.spiroid.loading.settings import Settings
from spiroid.workflow.mechanics.spiroid.rating.duty import Duty
from spiroid.workflow.mechanics.spiroid.rating.gauge_effect import HALF, TWICE

MOST_COST = 0.05  # of a rating


def tasks(count):
    with tempfile.TemporaryDirectory() as folder, open_catalog(Path(folder) / "catalog.sqlite") as catalog:
        for record in catalog.models():
            if not record.gear.missing_geometry():
                yield record.designation, rating_inputs(resolve_record(catalog, record))
    for seed in range(count):
        gear, errors = random_gear(seed)
        yield f"random {seed}", RatingInputs(gear, (errors,), Duty(None), Settings())


def timed_rating(task):
    """The assessment, and the share of its processor time that goes into the gauge."""
    spent = []

    def timed(function, finish=lambda found: found):
        def run(*arguments, **options):
            start, found = time.process_time(), finish(function(*arguments, **options))
            spent.append(time.process_time() - start)
            return found

        return run

    with (
        patch.object(mesh, "gauge_effect", timed(mesh.gauge_effect)),
        patch.object(assessing, "gauge_warnings", timed(mesh.gauge_warnings, list)),
    ):
        found = timed(assessing.assess)(task, with_rating=True)
    return found, sum(spent[:-1]) / spent[-1]


def searched_nm(task, scale):
    """The cells shrink and grow with the gauge."""
    with patch.object(dimensions, "GAUGE_MODULES", scale * dimensions.GAUGE_MODULES):
        return Gearbox(replace(task, typical_errors=())).limits.contact_limit_nm


def main(count=30):
    print(f"{'':18} {'limit':>7} {'half':>7} {'search':>7} {'miss':>6} {'twice':>7} {'search':>7} {'miss':>6}  cost")
    costs = []
    for name, task in tasks(count):
        found, cost = timed_rating(task)
        effect, line = found.mesh.rating.gauge_effect, f"{name:18} {found.mesh.rating.limits.contact_limit_nm:7.0f}"
        for scale, estimated_nm in ((HALF, effect.half_gauge_limit_nm), (TWICE, effect.twice_gauge_limit_nm)):
            full_nm = searched_nm(task, scale)
            line += f" {estimated_nm:7.0f} {full_nm:7.0f} {estimated_nm / full_nm - 1:+6.1%}"
        costs.append(cost)
        print(f"{line} {cost:5.1%}", flush=True)
    return int(max(costs) > MOST_COST)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
