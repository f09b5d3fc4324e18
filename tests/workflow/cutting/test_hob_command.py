import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from gears import GEOMETRIES, steel_gear

from spiroid.catalog.exchange.model_file import read_model_file
from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow import api
from spiroid.workflow.assessment.models.inputs import geometry_of
from spiroid.workflow.design.sizing import stock_size
from spiroid.workflow.design.sizing.choice import CheckedSize
from spiroid.workflow.design.sizing.stock_size import fitted_size
from spiroid.workflow.design.stock import read_stock, stock_hob
from spiroid.workflow.mechanics.cutting import choosing, hob_search
from spiroid.workflow.mechanics.cutting.fitting import MACHINE, at_the_worms_pole
from spiroid.workflow.mechanics.cutting.hob_search import (
    HobTask,
    _hob_utilisations,
    best_cut,
    nearest_cut,
    rough_torque_nm,
)
from spiroid.workflow.mechanics.design.effort import EFFORTS, Effort, Search
from spiroid.workflow.mechanics.design.sizing.limits import SizeLimits
from spiroid.workflow.mechanics.spiroid.geometry.gear import NOMINAL, Flank, Hob
from spiroid.workflow.mechanics.spiroid.geometry.hobbing import hob_relief_mm
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid
from spiroid.workflow.mechanics.spiroid.rating.duty import Duty
from spiroid.workflow.mechanics.tolerances.bands import ErrorBands

EXAMPLES = Path(__file__).parents[3] / "examples"
GEOMETRY = GEOMETRIES["RZA-S-2000"]
LEAST = Effort(sobol_points=0, steps=0, polish_steps=0, runners_up=0)


def written(tmp_path, name, text, encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding)
    return tmp_path / name


@pytest.mark.parametrize(
    ("name", "text", "encoding"),
    [
        ("a.csv", "Hob,Module,Starts,Pitch diameter (in),Right angle,Left angle\nF1,2.75,1,1.5,12,28", "utf-8"),
        (
            "b.csv",
            "Фреза;Модуль, мм;Число заходов;Делительный диаметр, мм;Угол правый;Угол левый\nF1;2,75;1;38,1;12;28",
            "cp1251",
        ),
        ("c.tsv", "Hob\tF1\nm0\t2.75\nOuter diameter, mm\t44.6952\nRight angle\t12\nLeft angle\t28", "utf-8"),
        (
            "d.toml",
            '[[hobs]]\nname="F1"\naxial_module_mm=2.75\npitch_diameter_mm=38.1\nright_profile_angle_deg=12\n'
            "left_profile_angle_deg=28",
            "utf-8",
        ),
    ],
)
def test_a_stock_list_in_any_form(tmp_path, name, text, encoding):
    (listed,) = read_stock(written(tmp_path, name, text, encoding)).hobs
    assert listed.name == "F1"
    assert vars(stock_hob(listed, GEOMETRY)) == pytest.approx(vars(Hob(2.75, 1, 38.1, 12, 28)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Hob,Module,Starts\nF1,2.75,1", "neither a pitch diameter nor an outer"),
        ("Hob,Module,Pitch diameter\nF1,2.75,36\nF2,-3,40", "B3: axial_module_mm: must be above 0"),
        ("Hob,Module,Pitch diameter,Outer diameter\nF1,2.75,42,36", "swapped"),
        ("Model,Torque\nX-1,500", "no list that is understood"),
    ],
)
def test_a_bad_stock_list_is_refused_by_name(tmp_path, text, cause):
    with pytest.raises(api.BAD_INPUT, match=cause):
        read_stock(written(tmp_path, "hobs.csv", text))


@pytest.mark.parametrize("table", ["", 'name = "H-1"\npitch_diameter_mm = 40\ntilt_deg = -0.125\n'])
@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_a_hob_goes_through_the_catalog_and_its_exports(tmp_path, table, ending):
    path = written(tmp_path, "model.toml", f"{(EXAMPLES / 'new-size.toml').read_text('utf-8')}\n[gear.hob]\n{table}")
    record = read_model_file(path)[0]
    api.import_file(path)
    api.export_file(tmp_path / f"out.{ending}", models=[record.designation])
    api.import_file(tmp_path / f"out.{ending}", db=tmp_path / "other.sqlite")
    with open_catalog(tmp_path / "other.sqlite") as catalog:
        hob = geometry_of(catalog.model(record.designation).gear).hob
    worm_mm = record.gear.worm_tip_diameter_mm - 2 * record.gear.addendum_coefficient * record.gear.axial_module_mm
    assert (hob.pitch_diameter_mm, hob.tilt_deg) == pytest.approx((40, -0.125) if table else (worm_mm, 0))
    assert (hob.axial_module_mm, hob.center_offset_mm) == (record.gear.axial_module_mm, 0)


def test_the_search_gains_on_the_nearest_cut_and_a_tolerance_costs_its_share():
    gear = steel_gear("RZAM-S-500")
    task = HobTask(gear, (NOMINAL,), Duty(800))
    start = nearest_cut(task, at_the_worms_pole(gear.geometry, Hob(3.39, 3, 35, 14.2, 26.3)), MACHINE)
    found = best_cut(task, start, MACHINE, 2)
    start_nm, found_nm = (rough_torque_nm(task, each.hob, each.torque_nm) for each in (start, found))
    assert found_nm > 1.05 * start_nm
    hold = hob_search.setting_tolerance(task, found.hob, "tilt_deg", found_nm)
    for tilt_deg, is_over in ((hold.above, False), (2 * hold.above, True), (-2 * hold.below, True)):
        moved = Hob(**vars(found.hob) | {"tilt_deg": found.hob.tilt_deg + tilt_deg})
        assert (_hob_utilisations(task, moved, 0.95 * found_nm).largest > 1) == is_over


def test_the_command_chooses_a_hob_and_writes_what_rates_the_same(spiroid, tmp_path, monkeypatch):
    monkeypatch.setitem(EFFORTS, Search.QUICK, LEAST)
    monkeypatch.setattr(choosing, "FIRST_STEPS", 0)
    monkeypatch.setattr(hob_search, "TRIALS", 1)
    spiroid("set", "RZAM-S-500", "max_torque_nm=100", "peak_torque_nm=150")
    stock = written(tmp_path, "hobs.csv", "Hob,Module,Pitch diameter\nfar,4,40\n<b>,3.385,34")
    files = ("-o", tmp_path / "cut.toml", "--pdf", tmp_path / "sheet.html")
    quickly = ("--error", "lead=5", "--search", "quick", "--grid", "coarse", "--workers", 1)
    result = spiroid("hob", "RZAM-S-500", "--stock", stock, *files, *quickly)
    assert result.status == 0 and "with hob <b> the allowable torque" in result.out and "Refused: 1" in result.out
    page = (tmp_path / "sheet.html").read_text("utf-8")
    found = json.loads(page.split('id="data">')[1].split("</script>")[0])["hob"]
    assert "Hob &lt;b&gt;" in page and "pitch is too far" in found["candidates"][1]["refused_because"]
    assert {each["key"] for each in found["tolerances"]} >= {"center_distance_mm", "tilt_deg"}
    again = api.check(tmp_path / "cut.toml", grid="coarse")
    assert [each.value for each in again.checks] == pytest.approx([each["value"] for each in found["rating"]["checks"]])
    assert [facts.relief_source for facts in again.flanks] == ["hob", "hob"]


def test_a_new_size_takes_the_hobs_module_and_is_cut_by_that_hob():
    class Space:
        error_cases = staticmethod(lambda outer_mm: ())
        bands = staticmethod(lambda outer_mm: ErrorBands())
        production = tolerances = ()

    free = CheckedSize(type("Candidate", (), {"space": Space}), steel_gear("RZAM-S-500"), (), None, Grid.COARSE)
    hob = Hob(4, 3, 40, 14, 26.5)
    sized = fitted_size(free, hob, SizeLimits(), Duty(300, 400), LEAST, Grid.COARSE)
    geometry = sized.gear.geometry
    assert sized.found.passes and list(vars(geometry.hob).values())[:5] == [4, 3, 40, 14, 26.5]
    assert (geometry.axial_module_mm, geometry.wheel_outer_diameter_mm) == pytest.approx(
        (4, 120 * 4 / 3.385), rel=0.005
    )
    assert "over max_outer" in fitted_size(
        free, hob, SizeLimits(max_outer_diameter_mm=130), Duty(300), LEAST, Grid.COARSE
    )


def test_a_worm_fitted_to_a_hob_in_stock_gets_the_relief_of_the_hob_that_was_wanted():
    geometry = steel_gear().geometry
    stock = geometry.worm_as_hob
    wanted = replace(stock, right_profile_angle_deg=11.76 + 0.3, left_profile_angle_deg=28.78 - 0.2)
    fitted = replace(stock_size._taking_up(geometry, wanted, stock), hob=stock)
    radius_mm, z_mm = np.full(5, 80.0), np.linspace(-20, -16, 5)
    for flank in Flank:
        planned_mm, cut_mm = (
            hob_relief_mm(each, flank, radius_mm, z_mm) for each in (replace(geometry, hob=wanted), fitted)
        )
        assert np.ptp(planned_mm) > 0.01 and cut_mm == pytest.approx(planned_mm, abs=0.002)


def test_size_refuses_fixed_dimensions_beside_a_stock_list(spiroid):
    result = spiroid("size", "--torque", 2000, "--ratio", 46, "--module", 3, "--stock", EXAMPLES / "hobs.csv")
    assert result.status == 2 and "the hob sets the gear's dimensions" in result.err
