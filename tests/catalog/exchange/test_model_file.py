import pytest
from sheets import EXAMPLE, shipped_contents

from spiroid.catalog.errors import CatalogError
from spiroid.catalog.exchange.model_file import read_model_file, write_model_file
from spiroid.catalog.exchange.resolving import resolve_model
from spiroid.catalog.geometry_checks import impossible_geometry
from spiroid.catalog.records import GearRecord
from spiroid.catalog.store.catalog import open_catalog

TEXT = EXAMPLE.read_text(encoding="utf-8")


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "model.toml").write_bytes(text.encode(encoding))
    return tmp_path / "model.toml"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_file_saved_on_windows_or_pasted_reads_the_same(tmp_path, encoding):
    text = ("# Новый типоразмер\n" + TEXT).replace("\n", "\r\n").replace(" = 66", "\xa0=\xa066")
    assert read_model_file(saved(tmp_path, text, encoding)) == read_model_file(EXAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("wheel_teeth", "wheel_teth", "gear.wheel_teth: unknown key; did you mean wheel_teeth"),
        ("max_torque_nm", "ratio", "ratio: unknown key in this place; did you mean gear.ratio"),
        ("= 53", "= 53.5", "gear.wheel_teeth: must be a whole number, not 53.5"),
        ("= 66", "= -66", "gear.center_distance_mm: must be above 0, not -66"),
        ("= 66", "= nan", "gear.center_distance_mm: must be a finite number"),
        ("= 66", "= true", "gear.center_distance_mm: must be a number, not true"),
        ("= 2.6", "= 2,6", "TOML needs a decimal point"),
        ("= 2800", "= 2.800", "max_torque_nm: '2.800' may mean 2800 or 2.8"),
        ("= 2800", '= "2,800"', "max_torque_nm: '2,800' may mean 2800 or 2.8"),
        ("= 2800", "= 2.8 kNm", "a figure with a unit needs quotes"),
        ("designation =", "# =", "designation: is required"),
        ('"RZA-S"', '"RZA-Z"', "family: no family 'RZA-Z' in the catalog; did you mean RZA-S"),
        ('"40X"', '"20X"', "gear.material: no material '20X'"),
    ],
)
def test_a_fault_is_named_with_its_key(spiroid, tmp_path, old, new, message):
    outcome = spiroid("show", saved(tmp_path, TEXT.replace(old, new)))
    assert outcome.status == 2 and message in outcome.err


def test_a_file_may_name_a_catalog_pair_or_bring_its_own_material(tmp_path):
    own = '\n[[materials]]\nname = "40x"\nyield_strength_mpa = 900\n'
    with open_catalog() as catalog:
        assert resolve_model(catalog, saved(tmp_path, TEXT + own)).worm_material.yield_strength_mpa == 900
        named = resolve_model(catalog, saved(tmp_path, 'designation = "X-1"\ngear.name = "рза-с-4000"'))
    assert named.record.gear.wheel_teeth == 65


def test_a_written_file_has_its_comments_and_reads_back(tmp_path):
    model = shipped_contents().model("RRZA-S-3500")
    write_model_file(model, tmp_path / "a.toml", comments=["Sized for 3500 N·m", "two\nlines\x07"])
    assert (tmp_path / "a.toml").read_text("utf-8").startswith("# Sized for 3500 N·m\n# two\n# lines\ndesignation")
    assert read_model_file(tmp_path / "a.toml") == (model, ())


def test_a_figure_in_quotes_may_have_a_unit(tmp_path):
    assert read_model_file(saved(tmp_path, TEXT.replace("= 2800", '= "2,8 kN·m"'))) == read_model_file(EXAMPLE)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CatalogError, match=r"cannot read .*none\.toml"):
        read_model_file(tmp_path / "none.toml")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"wheel_teeth": 1, "worm_starts": 53}, "swapped"),
        ({"wheel_inner_diameter_mm": 196}, "must exceed its inner diameter"),
        ({"center_distance_mm": 75}, "must exceed the centre distance"),
        ({"worm_tip_diameter_mm": 450}, "smaller than the wheel"),
        ({"axial_module_mm": 26}, "no core"),
        ({"dedendum_coefficient": 0.9}, "tips would hit the roots"),
        ({"right_profile_angle_deg": 1.2, "left_profile_angle_deg": 1.2}, "at least 10°"),
        ({"right_profile_angle_deg": 35, "left_profile_angle_deg": 45}, "comes to a point"),
        ({"end_chamfer_mm": 30}, "too wide"),
    ],
)
def test_impossible_geometry_is_told_from_possible_and_unknown(changes, cause):
    gear = read_model_file(EXAMPLE)[0].gear
    assert impossible_geometry(gear) == impossible_geometry(GearRecord()) == []
    assert [cause in found.cause for found in impossible_geometry(gear.replace(**changes))] == [True]
