"""Print the tables of docs/method/finite-elements.md: our load sharing, that of finite elements, and the published one.

    PYTHONPATH=tests/support python tests/validation/finite_elements/in_contact.py [NUMBER ...]

The numbers choose among the cases. Needs CalculiX; the reports go to build/in-contact. Exits with 1 if a case does not
agree.
"""

import sys
from pathlib import Path

import numpy as np
from markdown_tables import print_head, print_row

from spiroid.workflow import api
from spiroid.workflow.mechanics.spiroid.geometry.gear import ERROR_KINDS, Flank
from spiroid.workflow.mechanics.spiroid.loading.settings import Settings
from spiroid.workflow.mechanics.spiroid.rating.distribution import load_distribution
from spiroid.workflow.running.ratings.error_sets import published_error_sets
from spiroid.workflow.validation.error_study import CASE_COLUMNS
from spiroid.workflow.validation.published import SPARE_TEETH, grouped, inputs, matching_patches

ROOT = Path(__file__).parents[3]
FOLDER = ROOT / "build/in-contact"
PUBLISHED = (
    ("RZA-S-2000", "right", "4000", "0"),
    ("RZA-S-2000", "right", "4000", "6"),
    ("RZA-S-4000", "right", "8000", "0"),
    ("RZA-S-4000", "left", "8000", "3"),
)
TILTED = {"flank": "right", "error_case": "nominal", "errors_um": {"shaft_angle": -200}, "torque_nm": 6735}
OTHERS = (
    ("RZA-S-8200", {"torque_nm": 7471, "phase": 0.87}),
    ("RZAM-S-500", {"flank": "left", "torque_nm": 995, "phase": 0.556}),
    ("RZAM-S-2500", {**TILTED, "phase": 0.46}),
    ("RZAM-S-2500", {**TILTED, "phase": 0.46, "mesh": "fine"}),
    (ROOT / "examples/new-gearbox.toml", {}),
)


def published_case(case):
    """The source prints one unnamed phase. It is taken to be the one whose elastic torques are most like its own."""
    name, flank, torque_nm, number = case
    errors = published_error_sets()[int(number)]
    lines = grouped("error_study_patches", *CASE_COLUMNS)[case]
    published_nm = [float(line["patch_torque_elastic_nm"]) for line in lines]
    gear, settings = inputs(name).gear, Settings(phases=100)
    phases = load_distribution(gear, Flank(flank), float(torque_nm), errors, settings, elastic=True).phases
    patch = next(filter(None, matching_patches(phases, published_nm)))
    phase = next(each.phase for each in phases if any(own is patch for own in each.patches))
    errors_um = {kind: size for kind in ERROR_KINDS if (size := getattr(errors, f"{kind}_um"))}
    options = {"flank": flank, "error_case": "nominal", "errors_um": errors_um, "torque_nm": float(torque_nm)}
    return name, options | {"phase": phase}, published_nm


def published_difference(published_nm, elements_nm):
    """The largest difference over the elements' largest torque, with the teeth matched as well as they can be."""
    padded = np.pad(elements_nm, SPARE_TEETH)
    spare = padded.size - len(published_nm)
    misses = (np.pad(published_nm, (before, spare - before)) - padded for before in range(spare + 1))
    return max(min(misses, key=np.linalg.norm), key=abs) / max(elements_nm)


def verified(number):
    model, options, published_nm = (
        published_case(PUBLISHED[number]) if number < len(PUBLISHED) else (*OTHERS[number - len(PUBLISHED)], None)
    )
    result = api.verify(model, FOLDER / f"case-{number}.pdf", db=FOLDER / "catalog.sqlite", **options)
    teeth = result.comparison.teeth
    ours_nm, elements_nm = ([getattr(each.torque_nm, by) for each in teeth] for by in ("ours", "finite_elements"))
    print_row(
        f"{result.designation}, {result.flank}, {result.errors.name}, {result.torque_nm:.0f} N·m, {result.phase:.2f}",
        result.mesh.unknowns,
        f"{result.calculix.seconds:.0f}",
        *(" ".join(f"{each:.0f}" for each in row or ()) for row in (ours_nm, elements_nm, published_nm)),
        *(f"{each.difference:+z.1%}" for each in result.comparison.agreements),
        f"{published_difference(published_nm, elements_nm):+.0%}" if published_nm else "",
    )
    return result.comparison.agrees


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    torques = ("Ours, N·m", "Finite elements", "Published")
    print_head(
        "Case", "Unknowns", "s", *torques, "Torque", "Approach", "Tooth", "Thread", "Balance", "Published torque"
    )
    chosen = [*map(int, sys.argv[1:])] or range(len(PUBLISHED) + len(OTHERS))
    sys.exit(not all([verified(number) for number in chosen]))  # noqa: C419 (every case is run)
