"""Editing a model, and a new size."""

import tomllib
from pathlib import Path

import pytest

from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow import api
from spiroid.workflow.editing.draft_reading import read_draft
from spiroid.workflow.editing.drafts import Draft
from spiroid.workflow.presenting.words import Words

PARTS = Path(__file__).parents[2] / "support" / "parts.toml"
OUTER, INNER = "gear.wheel_outer_diameter_mm", "gear.wheel_inner_diameter_mm"


def stored(name):
    return api.to_plain(api.show_model(name).record)


def test_an_edit_and_a_new_size_keep_all_that_was_not_typed(user):
    name = api.import_file(PARTS).changes[0].name
    hidden = {"errors.trial.lead_um": 40, "hob.name": "H-7", "gear.note": "NA 1", "right.toe_relief_um": 12.125}
    hidden |= {"tolerances.lead_um": "-20..60", "tolerances.profile_um": 0}
    api.set_values(name, hidden | {"mass_kg": 12.125, "rim_pull_n": 1 / 3})
    before = stored(name)
    assert before["parts"]["bearings"]

    user.get("/jobs", lang="ru")
    form = user.get("/model/edit", name=name)
    assert form.fields["mass_kg"] == "12,125"
    user.post(form.url, form.fields | {"max_torque_nm": "1,9 kN·m", "action": "save"})
    edited = before | {"max_torque_nm": 1900}
    assert stored(name) == edited

    form = user.get("/model/copy", name=name)
    typed = form.fields | {"designation": "OWN-1", "gear.right.heel_relief_um": "0.03 mm"}
    file = tomllib.loads(user.post(form.url, typed | {"action": "download"}).response.text)
    user.post(form.url, typed | {"action": "save"})
    gear = before["gear"] | {"name": "OWN-1", "right": before["gear"]["right"] | {"heel_relief_um": 30}}
    measured, trial = gear["errors"]
    gear["errors"] = [measured | {"origin": "copied"}, trial]
    assert stored("OWN-1") == edited | {"designation": "OWN-1", "source": None, "drawing": None, "gear": gear}
    assert (file["gear"]["hob"]["name"], len(file["parts"]["bearings"])) == ("H-7", len(before["parts"]["bearings"]))
    assert stored(name) == edited


def test_a_new_size_shows_its_errors_as_copied_and_keeps_the_tolerances(user):
    api.set_values("RZA-S-2000", {"tolerances.lead_um": "10..60"})
    user.post(user.get("/model/copy", name="RZA-S-2000").url, {"designation": "OWN-1", "action": "save"})
    english, russian = (user.get("/model", name="OWN-1", lang=lang).text for lang in ("en", "ru"))
    assert "Origin copied" in english and "Upper limit Lead error , µm 10 60" in english
    assert "Происхождение скопированные" in russian and "Верхнее отклонение" in russian


def test_a_new_depth_ends_the_mark_of_a_variant_and_an_emptied_hob_is_unknown(user):
    api.set_values("RZA-S-2000", {"hob.name": "H-7"})
    form = user.get("/model/edit", name="RZA-S-2000")
    assert "also changes: RRZA-S-3500" in form.text
    user.post(form.url, {"gear.right.toe_relief_um": "25", "gear.hob.name": "", "action": "save"})
    gear = stored("RRZA-S-3500")["gear"]
    assert (gear["right"]["toe_relief_um"], gear["right"]["unconfirmed_variant"], gear["hob"]) == (25, None, None)


def test_each_field_is_checked_and_a_refused_form_keeps_what_was_typed(user):
    own = user.get("/model/copy", name="RZA-S-2000").url
    typed = {"mass_kg": "heavy", "max_torque_nm": "250,000", "gear.wheel_teeth": "46.5", "efficiency": "-1"}
    typed |= {"designation": "", "peak_torque_nm": "3 kg", OUTER: "7 in"}
    answer = user.post(f"{own}/preview", typed).response.json()
    assert (answer["faults"].keys(), answer["remarks"]) == (typed.keys() - {OUTER}, {OUTER: "= 177.8 mm"})
    refused = user.post(own, typed | {"action": "save"})
    assert refused.status == 422
    for page in (refused, user.get(own)):
        assert typed.items() <= page.fields.items()
        assert "'heavy' is not a number" in page.text
    in_russian = user.post(f"{own}/preview?lang=ru").response.json()["faults"]
    assert [key for key in in_russian if in_russian[key] == answer["faults"][key]] == []
    assert api.history().edits == ()


@pytest.mark.parametrize(
    "typed",
    [
        {INNER: "190"},
        {INNER: "100"},
        {"gear.worm_starts": "50"},
        {"gear.worm_tip_diameter_mm": "200"},
        {"gear.axial_module_mm": "12.5"},
        {"gear.dedendum_coefficient": "0.9"},
        {"gear.right_profile_angle_deg": "50"},
    ],
)
def test_impossible_geometry_is_named_at_its_field_in_russian(typed, shipped_catalog):
    with open_catalog(shipped_catalog) as catalog:
        reading = read_draft(catalog, Draft.of(catalog, "RZA-S-2000").with_typed(typed))
    cause = reading.faults[next(iter(typed))]
    assert reading.model is None
    assert "the" not in Words("ru").message(cause)


def test_a_name_that_is_taken_is_refused(user):
    form, before = user.get("/model/copy", name="RS1-60"), stored("RZA-S-2000")
    refused = user.post(form.url, {"designation": "рза-с-2000", "mass_kg": "9", "action": "save"})
    assert (refused.status, refused.fields["mass_kg"], stored("RZA-S-2000")) == (422, "9", before)
    assert "there is already a model" in refused.text


def test_an_edit_of_a_record_that_has_changed_is_refused_with_the_difference(user):
    form = user.get("/model/edit", name="RS1-60")
    api.set_values("RS1-60", {"mass_kg": 24})
    refused = user.post(form.url, form.fields | {"flange": "F12", "action": "save"})
    assert (refused.status, refused.fields["flange"], stored("RS1-60")["flange"]) == (409, "F12", None)
    assert "Mass , kg 22.5 24" in refused.text
    again = user.post(form.url, refused.fields | {"action": "rebase"})
    saved = user.post(form.url, again.fields | {"action": "save"})
    assert (stored("RS1-60")["mass_kg"], stored("RS1-60")["flange"]) == (24, "F12")
    (undo,) = saved.links("/edits/")
    assert "Flange F12 –" in user.get(undo).text
    user.post(undo)
    assert (stored("RS1-60")["mass_kg"], stored("RS1-60")["flange"]) == (24, None)


def test_a_size_starts_from_a_torque_and_a_ratio(user):
    refused = user.post("/size", {"max_torque_nm": "2 kN·m", "ratio": "500", "action": "guess"})
    assert (refused.status, refused.fields["max_torque_nm"]) == (422, "2 kN·m")
    small, large = (user.post("/size", {"max_torque_nm": nm, "ratio": "46:1"}) for nm in ("2 kN·m", "16000"))
    assert (small.fields["gear.wheel_teeth"], small.fields["peak_torque_nm"]) == ("46", "4000")
    assert float(large.fields[OUTER]) == pytest.approx(2 * float(small.fields[OUTER]), abs=1.5)  # torque goes as size³
    assert "It is an assumption about production" in small.text


def test_the_quick_rating_is_a_rough_figure_and_no_verdict(user):
    form = user.get("/model/copy", name="RZA-S-2000")
    assert "not a verdict" in form.text
    assert "overrate a gear by a third" in form.text
    html = user.post(f"{form.url}/quick-rating", {"max_torque_nm": "2100"}).response.json()["html"]
    full_nm = api.rate("RZA-S-2000").allowable_torque_nm
    figure = html.partition("≈ ")[2].split()[0]
    assert (len(figure.rstrip("0")) <= 2, float(figure)) == (True, pytest.approx(full_nm, rel=1 / 3))
    assert "coarse grid" in html
    assert [word for word in ("pass", "fail", "verdict", "margin", "allowable") if word in html.lower()] == []
    no_mesh = user.post(f"{form.url}/quick-rating", {"gear.wheel_teeth": "900"}).response.json()["html"]
    assert ("No figure" in no_mesh, "≈" in no_mesh) == (True, False)
