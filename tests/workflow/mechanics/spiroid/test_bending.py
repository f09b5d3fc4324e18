"""The fast bending model against statics, plate theory and handbook notch factors."""

import math
from dataclasses import replace

import numpy as np
import pytest
from gears import GEOMETRIES, STEEL, steel_gear
from meshes import compliance_of
from scipy.interpolate import BSpline

from spiroid.workflow.mechanics.errors import MechanicsError
from spiroid.workflow.mechanics.spiroid.bending.basis import FlankBasis
from spiroid.workflow.mechanics.spiroid.bending.elements import rib_mesh
from spiroid.workflow.mechanics.spiroid.bending.members import member_bending
from spiroid.workflow.mechanics.spiroid.bending.response import DIVISIONS, rib_response
from spiroid.workflow.mechanics.spiroid.bending.ribs import WheelTooth, WormThread
from spiroid.workflow.mechanics.spiroid.bending.root import structural_stress
from spiroid.workflow.mechanics.spiroid.geometry.feasibility import require_meshing
from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Flank, Geometry, Member
from spiroid.workflow.mechanics.spiroid.geometry.outline import outline
from spiroid.workflow.mechanics.spiroid.geometry.surface import surface
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.mechanics.spiroid.loading.root_stress import largest_fillet_stress, largest_root_stress
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Settings

POISSON = 0.3


def rack(addendum, clearance, angles_deg, length, flank=Flank.RIGHT, fillet=None):
    """A thread of unit module on so large a worm that it is straight."""
    geometry = Geometry(1e5, 1, 1, 40, 1e5, 4e5, 3e5, addendum, addendum + clearance, *angles_deg, fillet)
    knots = np.linspace(0, length, 25)
    return rib_response(WormThread(geometry, flank), POISSON, knots[[0, -1]], knots)


def line_load(response, height):
    """One newton per millimetre, from end to end."""
    along, weights = response.basis.quadrature
    return weights @ response.basis.loads(along, np.full(along.size, height))


def at_middle(values):
    return values[..., values.shape[-1] // 2]


@pytest.mark.parametrize("flank", Flank)
@pytest.mark.parametrize("above_root", [0.5, 1.8])
def test_an_even_load_gives_the_section_stresses_of_statics(flank, above_root):
    angles = {Flank.RIGHT: math.radians(10), Flank.LEFT: math.radians(28)}
    response, angle = rack(1, 0.2, (10, 28), 40, flank), angles[flank]
    thickness = math.pi / 2 + sum(map(math.tan, angles.values()))
    moment = above_root * math.cos(angle) - (thickness / 2 - above_root * math.tan(angle)) * math.sin(angle)
    expected = np.array([-math.sin(angle), 6 * moment / thickness, math.cos(angle)]) / thickness
    found = at_middle(response.root_stress @ line_load(response, 0.2 + above_root))
    assert found == pytest.approx(expected, rel=0.01, abs=0.003)


@pytest.mark.parametrize(
    ("parts", "expected"),
    [((-100, 400, 50), 500), ((100, -400, 50), 500), ((0, 0, 100), 173.2), ((-100, 20, 100), 200)],
)
def test_structural_stress_is_that_of_the_worse_edge_or_of_the_mean(parts, expected):
    assert structural_stress(np.array(parts)) == pytest.approx(expected, rel=1e-3)


def test_a_tall_thread_bends_like_a_long_cantilever_plate():
    """Jaramillo's clamped plate: a force on the free edge deflects it by 0.168 F h²/D, with a root moment of 0.509 F.

    A body that gives way adds to the first and spreads the second.
    """
    height, thickness = 24, math.pi / 2
    response = rack(height / 2, 0.2, (0, 0), 6 * height)
    load = response.basis.loads(np.array([3.0 * height]), np.array([height + 0.2]))[0]
    rigidity = thickness**3 / 12 / (1 - POISSON**2)
    half_space = (1 - POISSON**2) * response.basis.half_space(*np.eye(3)[:2])
    deflection = np.sum((load @ response.factor) ** 2) + load @ half_space @ load
    assert 1 < deflection / (0.168 * height**2 / rigidity) < 1.15
    assert 0.9 < at_middle(response.root_stress @ load)[1] * thickness**2 / 6 / 0.509 < 1


def test_the_fillet_peak_of_a_standard_rack_lies_between_two_handbook_factors():
    """A force on the tip: Dolan and Broghamer's photoelastic factor is the lower, Y_S of ISO 6336-3 the higher."""
    angle, fillet, dedendum = math.radians(20), 0.38, 1.25
    section_height = fillet * (1 - math.sin(math.pi / 6))
    straight_from = dedendum - fillet * (1 - math.sin(angle))
    chord = math.pi / 2 + 2 * (straight_from * math.tan(angle) + fillet * (math.cos(angle) - math.cos(math.pi / 6)))
    arm = 1 + dedendum - section_height - (math.pi / 4 - math.tan(angle)) * math.tan(angle)
    nominal = 6 * arm * math.cos(angle) / chord**2
    lower = (nominal - math.sin(angle) / chord) * (0.18 + (chord / fillet) ** 0.15 * (chord / arm) ** 0.45)
    higher = nominal * (1.2 + 0.13 * chord / arm) * (chord / 2 / fillet) ** (1 / (1.21 + 2.3 * arm / chord))
    response = rack(1, 0.25, (20, 20), 40, fillet=fillet)
    found = at_middle(response.fillet.peak_stress(line_load(response, 1 + dedendum)))
    assert lower < found < higher


@pytest.mark.parametrize("flank", Flank)
def test_the_meshed_tooth_has_the_flank_on_which_contact_is_solved(flank):
    geometry = GEOMETRIES["RZA-S-2000"]
    along = outline(geometry, flank).length_mm * np.array([0.6, 1])
    mesh = rib_mesh(WheelTooth(geometry, flank), along, DIVISIONS)
    radius, angle, z = mesh.position[:, mesh.flank_nodes].reshape(-1, 3).T
    half_pitch = geometry.pitch_rad / 2 if flank is Flank.LEFT else 0
    assert angle == pytest.approx(surface(geometry, flank, radius, z).polar_angle_rad + half_pitch, abs=1e-9)


def responses(gear, flank):
    """(member, toe or middle or heel, figure) for bands of load across the flank, in units of E and the module."""
    geometry, module = gear.geometry, gear.geometry.axial_module_mm
    edge = outline(geometry, flank)
    stations = np.flatnonzero(edge.top_z_mm > edge.bottom_z_mm).repeat(9)
    z = (
        edge.bottom_z_mm[stations]
        + np.resize(np.linspace(0.05, 0.95, 9), stations.size) * (edge.top_z_mm - edge.bottom_z_mm)[stations]
    )
    along = edge.along_mm[stations]
    bands = np.exp(-(((along - np.array([[along[0]], [along.mean()], [along[-1]]])) / (0.5 * module)) ** 2))
    return np.array(
        [
            [
                (
                    np.sum((force @ member.factor) ** 2) * STEEL.elastic_modulus_mpa * module,
                    structural_stress(member.response.root_stress @ (force @ member.loads)).max() * module**2,
                    member.response.fillet.peak_stress(force @ member.loads).max() * module**2,
                )
                for force in bands / bands.sum(axis=1, keepdims=True)
            ]
            for member in member_bending(gear, flank, surface(geometry, flank, edge.radius_at(along), z), along)
        ]
    )


def random_geometry(seed):
    random = np.random.default_rng(seed)
    while True:
        a, teeth, addendum = random.uniform(15, 300), random.integers(12, 80), random.uniform(0.5, 1.3)
        module, outer = 2 * a * random.uniform(0.85, 1.5) / teeth, a * random.uniform(2.4, 4.5)
        geometry = Geometry(
            *(a, module, random.choice([1, 2, 3, 6]), teeth, a * random.uniform(0.3, 1.6)),
            *(outer, outer * random.uniform(0.6, 0.9), addendum, addendum + random.choice([1e-6, 0.1, 0.2, 0.6])),
            *(random.uniform(1, 25), random.uniform(8, 42), random.choice([None, 1e-6 * module, 0.45 * module])),
        )
        try:
            require_meshing(geometry)
        except MechanicsError:
            continue
        return geometry


HEAVY_UNDERCUT = replace(GEOMETRIES["RZA-S-2000"], left_profile_angle_deg=24)


@pytest.mark.parametrize("geometry", [HEAVY_UNDERCUT, *map(random_geometry, range(11))])
def test_any_gear_that_meshes_bends_by_amounts_of_the_right_order(geometry):
    """A force spread over a square module gives about one unit of each figure."""
    compliance, root, fillet = np.array([responses(steel_gear(geometry), flank) for flank in Flank]).T
    assert ((compliance > 0.03) & (compliance < 200)).all()
    assert ((root > 0.1) & (root < 5)).all()
    assert ((fillet > root) & np.isfinite(fillet)).all()


def test_a_sharp_corner_leaves_compliance_and_root_stress_near_those_of_a_small_fillet():
    small, sharp = (
        responses(steel_gear(replace(GEOMETRIES["RZA-S-2000"], hob_tip_radius_mm=radius)), Flank.RIGHT)
        for radius in (0.1, 1e-6)
    )
    assert sharp[..., :2] == pytest.approx(small[..., :2], rel=0.06)


def test_each_member_bends_by_its_own_modulus():
    gear = steel_gear()
    soft_wheel = replace(gear, wheel_material=replace(STEEL, elastic_modulus_mpa=STEEL.elastic_modulus_mpa / 2))
    expected = responses(gear, Flank.RIGHT)
    expected[0, :, 0] *= 2
    assert responses(soft_wheel, Flank.RIGHT) == pytest.approx(expected)


def test_contact_and_bending_together_are_symmetric_and_positive_definite():
    mesh = Loading(steel_gear(), Flank.LEFT, NOMINAL, Settings(Grid.COARSE)).mesh
    compliance = compliance_of(mesh, slice(0, min(mesh.size, 900)))
    np.testing.assert_allclose(compliance, compliance.T, rtol=1e-5)
    assert np.linalg.eigvalsh(compliance)[0] > 0


def test_the_wheel_root_stress_is_near_the_published_finite_element_figure():
    """Sannikov 2020, table 4.3.2: 600 MPa at 3500 N·m."""
    loading = Loading(steel_gear("RZA-S-2000"), Flank.RIGHT, NOMINAL, Settings(Grid.COARSE, phases=4))
    loads = loading.solve_all(3500)
    stress_mpa = largest_root_stress(loading.mesh, Member.WHEEL, loads)[0]
    assert stress_mpa == pytest.approx(600, rel=0.3)
    assert largest_fillet_stress(loading.mesh, Member.WHEEL, loads) > 2 * stress_mpa


def test_the_splines_and_their_slopes_are_scipy_s():
    knots = np.array([-3, 0.5, 1, 2.5, 7, 8])
    along = np.concatenate([knots, np.random.default_rng(0).uniform(-4, 9, 50)])
    splines = BSpline(np.pad(knots, 3, "edge"), np.eye(knots.size + 2), 3)
    for order, found in enumerate(FlankBasis(knots, 0, 1).splines(along)):
        assert found == pytest.approx(splines(along.clip(-3, 8), order), abs=1e-12)
