"""Our elastic load sharing against that which CalculiX found. finite_elements/in_contact.py solves the cases again."""

import numpy as np
import pytest

from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Errors, Flank
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.patches import describe_phase
from spiroid.workflow.mechanics.spiroid.loading.settings import Settings
from spiroid.workflow.validation.published import inputs

# The case, and by finite elements: the approach in mrad, and each tooth's torque and two root stresses.
SOLVED = [
    (
        ("RZA-S-2000", Flank.RIGHT, NOMINAL, 0.89, 4000),
        (2.008, [243, 868, 1168, 1207, 515], [172, 536, 538, 509, 363], [175, 507, 609, 610, 276]),
    ),
    (
        ("RZA-S-4000", Flank.LEFT, Errors(shaft_angle_um=200), 0.14, 8000),
        (2.709, [804, 1529, 1981, 2216, 1470], [566, 1051, 1317, 1465, 1115], [521, 965, 1250, 1396, 1042]),
    ),
    (
        ("RZAM-S-500", Flank.LEFT, Errors("scaled", 49, -65, -24, 0, 16), 0.556, 995),
        (2.991, [246, 635, 115], [219, 356, 94], [424, 763, 179]),
    ),
]


@pytest.mark.parametrize(("case", "solved"), SOLVED, ids=[case[0] for case, _ in SOLVED])
def test_the_load_sharing_is_that_of_the_finite_elements(case, solved):
    (name, flank, errors, phase, torque_nm), (approach_mrad, torques_nm, *stresses_mpa) = case, solved
    loading = Loading(inputs(name).gear, flank, errors, Settings())
    found = describe_phase(loading.mesh, loading.solve(phase, torque_nm, elastic=True), None, torque_nm)
    assert 1000 * found.approach_rad == pytest.approx(approach_mrad, rel=0.05)
    assert [each.torque_nm for each in found.patches] == pytest.approx(torques_nm, abs=0.05 * max(torques_nm))
    ours_mpa = np.transpose([(each.root_stress_mpa, each.thread_root_stress_mpa) for each in found.patches])
    for own, theirs in zip(ours_mpa, stresses_mpa, strict=True):
        assert own == pytest.approx(theirs, abs=0.15 * max(theirs))
