"""`verify` with the real solver, on the coarse mesh. `make calculix-test` runs these."""

from dataclasses import replace

import meshio
import numpy as np
import pytest
from blocks import block
from documents import read_document
from gears import STEEL

from spiroid.workflow.mechanics.errors import MechanicsError
from spiroid.workflow.mechanics.finite_elements.bricks import graded
from spiroid.workflow.mechanics.finite_elements.deck import Deck
from spiroid.workflow.mechanics.spiroid.loading.loads import Loading
from spiroid.workflow.verification.calculix import solve

RADIUS_MM, FORCE_N = 10, 2000
MODULUS_MPA = STEEL.elastic_modulus_mpa / 2 / (1 - STEEL.poisson_ratio**2)
HERTZ_MM = (3 * FORCE_N * RADIUS_MM / 4 / MODULUS_MPA) ** (1 / 3)
SMALL = ("verify", "RZAM-S-500", "--flank", "right", "--error-case", "nominal", "--torque", 500, "--mesh", "coarse")


def sphere_on_flat(size_mm, increments=1):
    """Return the deck, its text and the sphere's faces. The sphere starts 10 µm deep in the flat."""
    across = graded((-6, 0, 6), lambda at: size_mm + 1.3 * np.maximum(np.abs(at) - 1.1 * HERTZ_MM, 0))
    depth = graded((0, 6), lambda at: size_mm + at)

    def rounded(nodes):
        x, y, z = nodes.T
        return np.stack([x, y - 0.01 + (1 - y / 6) * (x * x + z * z) / 2 / RADIUS_MM, z], axis=1)

    (sphere, faces), (flat, _) = block("SPHERE", across, depth, across, rounded), block("FLAT", across, -depth, across)
    near = faces[np.abs(sphere.nodes_mm[sphere.bricks[faces]][..., ::2]).max(axis=(1, 2)) < 4 * HERTZ_MM]
    deck = Deck([sphere, flat])
    lines = (
        *deck.bodies("Hertz"),
        *deck.pressed_together(0 * sphere.nodes_mm + [0, -1, 0], [(near, near)], FORCE_N, increments),
    )
    return deck, "\n".join(lines) + "\n", near


def test_the_deck_writer_reproduces_a_hertz_contact(tmp_path):
    deck, text, faces = sphere_on_flat(HERTZ_MM / 3.5)
    solved = solve(text, tmp_path / "log")
    (sphere, _), fields = deck.solids, solved.fields(deck)[0]
    squares_mm2 = (sphere.nodes_mm[:, ::2] ** 2).sum(axis=1)
    touching = np.unique(sphere.lattices[faces, :, 0])
    forces_n = sphere.nodal_forces_n(fields.gauss_stress_mpa, np.arange(len(sphere.bricks)))[touching, 1]
    assert forces_n.sum() == pytest.approx(FORCE_N, rel=1e-3)
    # An elliptic pressure has a mean square radius of 2/5 a².
    assert np.sqrt(2.5 * forces_n @ squares_mm2[touching] / FORCE_N) == pytest.approx(HERTZ_MM, rel=0.02)
    middle = touching[squares_mm2[touching] < (HERTZ_MM / 2) ** 2]
    middle = np.intersect1d(middle, sphere.used)
    hertz_mpa = 1.5 * FORCE_N / np.pi / HERTZ_MM**2 * np.sqrt(1 - squares_mm2[middle] / HERTZ_MM**2)
    assert sphere.pressure_mpa(fields.gauss_stress_mpa, faces)[middle] == pytest.approx(hertz_mpa, rel=0.04)
    # Hertz's approach is from infinity. Points 6 mm deep in both half-spaces come nearer by Boussinesq's part of it.
    nu = STEEL.poisson_ratio
    deep_mm = 2 * FORCE_N * (1 + nu) * (3 - 2 * nu) / (2 * np.pi * STEEL.elastic_modulus_mpa * 6)
    assert HERTZ_MM**2 / RADIUS_MM - deep_mm < 0.01 + solved.pilot_mm < HERTZ_MM**2 / RADIUS_MM


def test_a_solution_that_does_not_reach_the_load_is_refused(tmp_path):
    text = sphere_on_flat(0.5, increments=4)[1].replace("INC=200", "INC=1")
    with pytest.raises(MechanicsError, match="did not converge"):
        solve(text, tmp_path / "log")
    assert "iteration 1" in (tmp_path / "log").read_text()


def test_a_gear_agrees_and_leaves_its_files(spiroid, tmp_path):
    folder = tmp_path / "мои отчёты"
    result = spiroid("verify", "RZA-S-2000", "--mesh", "coarse", "--lang", "ru", "-o", folder / "a.pdf", "--json")
    found, teeth = result.json["comparison"], result.json["comparison"]["teeth"]
    assert result.status == 0 and found["agrees"] and len(teeth) >= 4
    torques_nm = [each["torque_nm"]["finite_elements"] for each in teeth]
    assert sum(torques_nm) == pytest.approx(result.json["torque_nm"], rel=0.01)
    assert [each["torque_nm"]["ours"] for each in teeth] == pytest.approx(torques_nm, abs=0.05 * max(torques_nm))

    report = read_document(folder / "a.pdf")
    assert report.data["comparison"] == found and report.english_words("CalculiX") == []
    assert " ".join(f"{each:.0f}" for each in torques_nm) in report.text
    assert str(tmp_path) not in str(report.data)
    assert "Job finished" in (folder / "a.log").read_text()
    mesh, size = meshio.read(folder / "a.vtu"), result.json["mesh"]
    assert np.bincount(mesh.cell_data["member"][0]).tolist() == [size["wheel_bricks"], size["worm_bricks"]]
    assert len(mesh.points) == size["nodes"] and 1500 < mesh.point_data["contact_pressure_mpa"].max() < 15000
    # The back of the rim has turned by the half of the approach that the deck leaves to the solver.
    back = mesh.points[:, 2].argmin()
    turn_rad = np.linalg.norm(mesh.point_data["displacement_mm"][back]) / np.hypot(*mesh.points[back, :2])
    assert turn_rad == pytest.approx(
        found["approach_rad"]["finite_elements"] - found["approach_rad"]["ours"] / 2, rel=1e-3
    )


def test_a_solver_of_ours_that_were_wrong_would_not_move_the_elements_and_would_be_found(
    spiroid, tmp_path, monkeypatch
):
    sound = spiroid(*SMALL, "-o", tmp_path / "sound.html", "--json").json["comparison"]
    solve_phase = Loading.solve

    def stiffer(loading, *arguments, **named):
        load = solve_phase(loading, *arguments, **named)
        teeth = tuple(replace(each, force_n=each.force_n * (0.8 + 0.2 * at)) for at, each in enumerate(load.teeth))
        return replace(load, approach_rad=0.8 * load.approach_rad, teeth=teeth)

    monkeypatch.setattr(Loading, "solve", stiffer)
    result = spiroid(*SMALL, "-o", tmp_path / "wrong.html")
    wrong = read_document(tmp_path / "wrong.html").data["comparison"]
    assert sound["agrees"] and result.status == 1 and "do not agree" in result.out
    assert {each["name"] for each in wrong["agreements"] if not each["met"]} >= {"torque", "approach"}
    for figures in (lambda each: [each["approach_rad"]], lambda each: [own["torque_nm"] for own in each["teeth"]]):
        theirs = [[own["finite_elements"] for own in figures(each)] for each in (sound, wrong)]
        assert theirs[1] == pytest.approx(theirs[0], abs=0.02 * max(theirs[0]))


def test_calculix_solves_the_deck_of_the_run_in_flanks(spiroid, tmp_path):
    assert spiroid(*SMALL, "--deck-only", "--run-in", "-o", tmp_path / "deck.inp").status == 0
    stresses = solve((tmp_path / "deck.inp").read_text(), tmp_path / "log").tables("stresses")[1.0][:, 2:]
    assert 200 < np.abs(stresses).max() < 3000
