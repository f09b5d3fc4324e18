"""What is read from a solid's stresses, against statics."""

import numpy as np
import pytest
from blocks import block
from gears import STEEL

from spiroid.workflow.mechanics.errors import MechanicsError
from spiroid.workflow.mechanics.finite_elements.bricks import GAUSS, Solid, graded, von_mises_mpa
from spiroid.workflow.mechanics.finite_elements.root_strips import edge_shares, strip_stresses_mpa

EDGES = [graded((0, length), lambda at: 0.4 + 0.5 * at) for length in (3, 2, 4)]


@pytest.mark.parametrize("mirror", [1, -1])
def test_a_pressure_that_rises_along_a_face_is_found_again(mirror):
    """σyy = -(100 + 50·x) alone is in balance, and presses on the face y = 0."""
    solid, faces = block("BLOCK", mirror * EDGES[0], *EDGES[1:])
    x = solid.within(solid.nodes_mm, np.arange(len(solid.bricks)), GAUSS * [mirror, 1, 1])[..., 0]
    stress_mpa = -(100 + 50 * x)[..., None] * np.eye(6)[1]
    on_face = solid.used[solid.nodes_mm[solid.used, 1] == 0]
    assert solid.pressure_mpa(stress_mpa, faces)[on_face] == pytest.approx(100 + 50 * solid.nodes_mm[on_face, 0])
    forces_n = solid.nodal_forces_n(stress_mpa, np.arange(len(solid.bricks)))
    assert forces_n[on_face].sum(axis=0) == pytest.approx([0, 12 * (100 + mirror * 75), 0], abs=1e-9)


def test_a_brick_that_is_turned_inside_out_is_refused():
    solid = block("BLOCK", np.array([0, 0.5, 1, 0.75, 0.5]), *EDGES[1:])[0]
    with pytest.raises(MechanicsError, match="inside out"):
        Solid("BLOCK", STEEL, solid.nodes_mm, solid.lattices, solid.held).bricks  # noqa: B018


def test_von_mises_of_tension_shear_and_pressure():
    stresses = np.array([[0, 200, 0, 0, 0, 0], [0, 0, 0, 0, 100, 0], [-90, -90, -90, 0, 0, 0]])
    assert von_mises_mpa(stresses) == pytest.approx([200, 100 * 3**0.5, 0])


def test_an_even_line_load_gives_the_stresses_of_a_beam():
    """A rib 2 mm thick bears 30 N/mm across and 10 N/mm down, 1.5 mm above its root."""
    along = graded((0, 9), lambda at: 0.5 + 0.3 * at)
    lengths = 9 * edge_shares(along, np.arange(0.5, 9000) / 1000).mean(axis=0)
    section = np.stack(np.broadcast_arrays(along[:, None], [-1.0, 1.0], 0.0), axis=-1)
    forces = lengths[:, None, None] * np.array([[0, 15, -5 + 22.5], [0, 15, -5 - 22.5]])
    expected = np.array([[-10 / 2], [6 * 30 * 1.5 / 4], [30 / 2]]) + 0 * along
    assert strip_stresses_mpa(section, forces, along, np.array([0, 0, 3])) == pytest.approx(expected, rel=1e-3)
