"""Parts, error cases, families and type tests in the form, and the form's checks."""

from sheets import PARTS_FILE

from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow import api
from spiroid.workflow.editing.browse import list_records, show_record
from spiroid.workflow.editing.draft_reading import read_draft
from spiroid.workflow.editing.drafts import Draft
from spiroid.workflow.web.common.charts import shaft_sketch
from spiroid.workflow.web.pages.records import LISTS

THREAD = "parts.shaft.thread.diameter_mm"


def new_row(page, table):
    return next(key for key, text in page.fields.items() if key.startswith(table) and text == "added")


def test_all_faults_are_marked_at_once_and_slips_are_refused(user):
    api.import_file(PARTS_FILE)
    form = user.get("/model/edit", name="BOX-1")
    typed = {"peak_torque_nm": "1500", "manual_torque_nm": "250.000", "wp_limit_um": "0.03", "efficiency": "7"}
    typed |= {"gear.center_distance_mm": "2.5", "gear.tolerances.lead_um": "60..-20", "base_model": "none such"}
    typed |= {"ambient_min_c": "50", "ambient_max_c": "40", "parts.bearings.B.bore_mm": "12", "designation": "RS1-60"}
    typed |= {"gear.errors.measured.lead_um": "much", "gear.dedendum_coefficient": "0.5"}
    refused = user.press(form, "save", typed)
    assert (refused.status, typed.keys() - refused.faults(), len(api.history().edits)) == (422, set(), 1)
    assert typed.items() <= refused.fields.items()


def test_a_stored_slip_does_not_block_another_edit_and_an_incomplete_model_is_told_what_it_lacks(user):
    api.set_values("A-1", {"max_torque_nm": 200, "peak_torque_nm": 100}, kind="model", new=True)
    form = user.get("/model/edit", name="A-1")
    assert user.type(form, {"gear.wheel_outer_diameter_mm": "7 1/4 in"})["remarks"] == {
        "gear.wheel_outer_diameter_mm": "= 184.15 mm"
    }
    saved = user.press(form, "save").text
    assert "Saved as edit 2" in saved and "It cannot be rated without: centre distance, axial module" in saved
    assert "Selection leaves it out" in saved
    too_deep = user.press(user.get("/model/edit", name="RZA-S-2000"), "save", {"gear.right.toe_relief_um": "5000"})
    assert "It cannot be rated: right.toe_relief_um must be from 0 to" in too_deep.text


def test_a_copy_with_a_thinner_worm_is_mended_at_its_shaft(user):
    api.import_file(PARTS_FILE)
    form, tip_mm = user.get("/model/copy", name="BOX-1"), api.show_model("BOX-1").record.gear.worm_tip_diameter_mm
    refused = user.press(form, "save", {"gear.worm_tip_diameter_mm": str(tip_mm - 1)})
    assert refused.faults() == {THREAD}
    assert 'class="step faulty"><title>thread' in user.type(refused, {})["html"]
    user.press(refused, "save", {THREAD: "28.9"})
    old, new = (api.show_model(name).record.parts for name in ("BOX-1", "BOX-1-new"))
    assert [step.diameter_mm for step in new.shaft] == [22, 30, 28.9, 20]
    assert new.replace(shaft=old.shaft) == old


def test_parts_and_error_cases_are_added_renamed_and_removed(user):
    api.import_file(PARTS_FILE)
    before = api.show_model("BOX-1").record
    typed = {
        "parts.shaft.input end.name": "drive end",
        "parts.seals.hub": "removed",
        "gear.tolerances.lead_um": "±0,04 mm",
    }
    form = user.press(user.get("/model/edit", name="BOX-1"), "add:parts.seals", typed)
    seal = new_row(form, "parts.seals")
    form = user.press(form, "add:gear.errors", {f"{seal}.name": "INPUT", f"{seal}.member": "wheel"})
    case = new_row(form, "gear.errors")
    refused = user.press(form, "save", {f"{case}.lead_um": "30"})
    assert refused.faults() == {f"{seal}.kind", f"{seal}.diameter_mm", f"{case}.name"}
    refused = user.press(
        refused, "save", {f"{seal}.kind": "lip", f"{seal}.diameter_mm": "4 in", f"{case}.name": "lot 2"}
    )
    assert refused.faults() == {f"{seal}.name"}
    user.press(refused, "save", {f"{seal}.name": "top", f"{case}.origin": "measured"})
    after = api.show_model("BOX-1").record
    assert [(each.name, each.diameter_mm) for each in after.parts.seals] == [("input", 30), ("top", 101.6)]
    assert (after.parts.shaft[0].name, after.parts.keys[0].step) == ("drive end", "drive end")
    assert (after.parts.bearings, after.gear.errors[1:]) == (before.parts.bearings, before.gear.errors)
    assert (after.gear.errors[0].lead_um, after.gear.errors[0].origin, after.gear.tolerances.lead_um) == (
        30,
        "measured",
        40,
    )


def test_the_shaft_is_drawn_to_one_scale():
    api.import_file(PARTS_FILE)
    pieces = {(each.style, each.name): each for each in shaft_sketch(api.show_model("BOX-1").record).pieces}
    first, bearing = pieces["step", "input end"], pieces["radial", "B"]
    scale = first.width / 40  # The step runs from x = -70 to -30, and the bearing from 78 to 98 on a bore of 20.
    drawn = (2 * first.outer, bearing.left - first.left, bearing.width, 2 * bearing.inner)
    assert [round(each / scale) for each in drawn] == [22, 148, 20, 20]


def test_a_family_is_made_from_a_draft_and_a_renaming_reaches_its_models(user):
    family = user.press(user.get("/model/copy", name="RS1-60"), "family", {"designation": "Q-1"})
    assert user.press(family, "save", {"name": "rza-s", "wp_limit_um": "0.03"}).faults() == {"name", "wp_limit_um"}
    draft = user.press(user.get(family.url), "save", {"name": "Q", "wp_limit_um": "", "motion": "multi-turn"})
    assert draft.fields["designation"] == "Q-1"
    user.press(draft, "save", {"family": "Q"})
    listed = user.press(user.get("/records/edit", kind="family", name="Q"), "save", {"name": "QM"})
    assert "Q is now called QM" in listed.text and "QM multi-turn" in listed.text
    assert api.show_model("Q-1").record.family == "QM"
    assert "in use by model Q-1" in user.get("/records/remove", kind="family", name="QM").text


def test_a_type_test_is_entered_and_follows_its_renamed_model(user):
    form = user.get(*user.get("/model/tests", name="RS1-60").links("/records/edit"))
    typed = {"protocol": "T-1", "start_date": "02.03.2026", "end_date": "01.03.2026", "cycles_run": "3000.5"}
    refused = user.press(
        form, "save", typed | {"efficiency_right_running": "35 %; 0,36", "verdict": "Failed: a tooth broke."}
    )
    assert refused.faults() == {"start_date", "end_date", "cycles_run"}
    listed = user.press(refused, "save", {"end_date": "2026-03-20", "cycles_run": "3 000"})
    assert "T-1 20 March 2026 3000 – failed" in listed.text
    renamed = user.press(user.get("/model/edit", name="RS1-60"), "save", {"designation": "RS1-61"})
    test = show_record("T-1", "type_test")
    assert (test.model, test.efficiency_right_running, test.start_date.month) == ("RS1-61", (0.35, 0.36), 3)
    undone = user.press(user.get(renamed.links("/edits/")[0]))
    assert (undone.status, "/model?" in undone.url, show_record("T-1", "type_test").model) == (200, True, "RS1-60")


def test_a_record_whose_form_is_left_alone_stays_as_it_is(shipped_catalog):
    with open_catalog(shipped_catalog) as catalog:
        for kind in LISTS:
            for record in list_records(kind.name, db=shipped_catalog):
                assert read_draft(catalog, Draft.of(catalog, kind.name_of(record), kind)).record == record


def test_a_request_for_a_size_is_refused_at_its_fields_before_any_search(user):
    typed = {"max_torque_nm": "2000", "ratio": "500", "peak_torque_nm": "1000", "thrust_n": "0", "flange": "F99"}
    typed |= {"family": "RZA-S", "stem_turns": "12", "gear.tolerances.lead_um": "60..-20"}
    refused = user.press(user.get("/size"), "whole", typed)
    assert refused.faults() == typed.keys() - {"max_torque_nm", "family"}
    passed_over = {"max_torque_nm": "2000", "ratio": "46", "thrust_n": "9 kN", "bore_mm": "50"}
    assert user.press(user.get("/size"), "guess", passed_over).faults() == {"thrust_n", "bore_mm"}
    assert user.server._site.jobs.all() == []
