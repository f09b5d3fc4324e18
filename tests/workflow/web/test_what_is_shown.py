"""Results say what they are of and whether they still hold; corrections, questions and advice stay on the page."""

import io
import re
from functools import partial

import openpyxl
import pytest

from spiroid.workflow import api
from spiroid.workflow.design.whole.service import WholeSizing
from spiroid.workflow.editing.listing import listing
from spiroid.workflow.presenting.words import translations
from spiroid.workflow.web.common import work
from spiroid.workflow.web.common.site import Label
from spiroid.workflow.web.common.wording import ON_PAGES, on_a_page

LBF_FT, LB = 1.3558179483, 0.45359237
OPTION = re.compile(
    r"(?<![\w-])--[a-z]|spiroid (?:set|rate|select|list|study|check|plan|update)|\{(?:command|option)\}"
)


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    del book["Sheet"]
    book.save(content)
    return "sizes.xlsx", content.getvalue()


def imported(user, review, typed, name, *keys):
    assert "Saved as edit" in user.press(user.press(review, "read", typed), "confirm").text
    record = api.show_model(name).record
    return [getattr(record, key, None) or getattr(record.gear, key) for key in keys]


def test_each_sheet_keeps_its_own_units(user):
    head = ["Model", "Torque", "Mass"]
    book = workbook(
        Metric=[["Range"], head, ["RZA-S-930", 930, 12]], Imperial=[["Range"], head, ["RZA-S-931", 700, 30]]
    )
    units = {"unit.2": "N·m", "unit.3": "kg", "unit.5": "lbf·ft", "unit.6": "lb"}
    found = imported(user, user.post("/import", file=book), units, "RZA-S-931", "max_torque_nm", "mass_kg")
    assert found == pytest.approx([700 * LBF_FT, 30 * LB])
    assert api.show_model("RZA-S-930").record.max_torque_nm == 930


def test_of_two_columns_with_one_heading_only_the_corrected_one_changes(user):
    review = user.post("/import", file=("a.csv", "Model;Torque, N·m;Torque, N·m\nRZA-S-900;900;1800".encode()))
    keys = "max_torque_nm", "peak_torque_nm"
    assert imported(user, review, {"key.3": "peak_torque_nm"}, "RZA-S-900", *keys) == [900, 1800]


def test_a_typed_unit_is_taken_for_a_refused_column_and_for_two_values(user):
    rows = "All torques in lbf·ft\nModel;Max / peak torque;Wheel OD / ID;Gizmo\nRZA-S-920;700/1400;5.5/4.2;3"
    review = user.post("/import", file=("a.csv", rows.encode()))
    assert "give the unit in the table of columns" in review.text and not OPTION.search(review.text)
    for typed, cause in (({"unit.4": "kg"}, "but not what it holds"), ({"unit.3": "kg"}, "cannot be given in kg")):
        assert cause in user.press(review, "read", typed).text
    unknown = user.press(review, "read", {"unit.3": "ells"})
    assert "'ells' is not a known unit" in unknown.text and "ells" in unknown.fields.values()
    keys = "max_torque_nm", "peak_torque_nm", "wheel_outer_diameter_mm", "wheel_inner_diameter_mm"
    found = imported(user, review, {"unit.2": "lbf·ft", "unit.3": "in"}, "RZA-S-920", *keys)
    assert found == pytest.approx([700 * LBF_FT, 1400 * LBF_FT, 139.7, 106.68])


def test_the_preview_asks_for_the_motion_and_drive_of_models_without_a_family(user):
    review = user.post("/import", file=("a.csv", b"Model;Max torque, Nm;Mass, kg\nAQ-500;500;1\nAQ-1500;1500;2"))
    assert "Open questions" in review.text and review.fields["family.1"] == "AQ"
    assert "the catalog has another" in user.press(review, "read", {"family.1": "RZA-S", "motion.1": "multi-turn"}).text
    assert imported(user, review, {"motion.1": "quarter-turn", "drive.1": "manual"}, "AQ-1500", "family") == ["AQ"]
    assert api.select(400, drive="manual", count=1).models[0].designation == "AQ-500"


def light_models():
    """They have no geometry, so selection solves nothing."""
    for name, kg in (("A-1", 1), ("A-2", 1.5), ("A-3", 2), ("A-4", 2.5)):
        values = {"family": "RZA-S", "max_torque_nm": 3000, "mass_kg": kg}
        api.set_values(name, values, kind="model", new=True)


def test_a_valve_lists_column_is_corrected_alone_and_in_its_unit(user):
    light_models()
    head = ["Tag", "Torque"]
    page = user.post("/select", {"action": "list"}, workbook(A=[head, ["V-1", 100]], B=[head, ["V-2", 100]]))
    corrected = user.press(page, "read", {"unit.4": "lbf·ft"})
    assert "V-1 100 /" in corrected.text and "V-2 135.58 /" in corrected.text
    assert "V-2 135.58 /" in user.press(corrected, "read").text
    assert "V-2 100 /" in user.get(page.url).text
    refused = user.press(page, "read", {"unit.1": "kg"})
    assert (refused.status, refused.fields["unit.1"]) == (422, "kg")


def test_the_answer_is_written_after_an_edit_unless_that_has_changed_it(user):
    light_models()
    page = user.post("/select", {"action": "list"}, ("v.csv", b"Tag,Torque (Nm)\nV-1,100"))
    api.set_values("RS1-60", {"mass_kg": 24})
    assert user.press(page, "write").links("/jobs/")[-1].endswith("/file")
    api.set_values("A-1", {"max_torque_nm": 50})
    assert "V-1: A-1 → A-2" in user.press(page, "write", {"format": "html"}).text


def test_a_refused_selection_shows_at_its_fields_and_a_result_names_its_valve(user):
    typed = {"torque_nm": "500", "peak_torque_nm": "400", "safety": "0.5", "flange": "F99", "turns": "9"}
    typed |= {"drive": "motor", "max_rim_pull_n": "300", "mast_nm": "-1"}
    refused = user.get("/select", **typed)
    assert (refused.faults(), user.server._site.jobs.all()) == (typed.keys() - {"torque_nm", "drive"}, [])
    assert not OPTION.search(refused.text)
    light_models()
    found = user.get("/select", torque_nm="100", drive="manual", safety="1.5")
    assert "Valve: quarter-turn; drive: manual; safety factor: 1.5." in found.text


def test_jobs_say_what_has_become_of_a_datasheet(user):
    def issue(name):
        return user.press(user.get("/model/documents", name=name), "customer", {"format": "html"})

    first = issue("RS1-60")
    assert "just issued" in first.text
    api.set_values("RS1-60", {"mass_kg": 24})
    issue("RS1-60"), issue("RRZA-S-48000")
    again, jobs = user.get(first.url).text, user.get("/jobs").text
    assert "superseded" in again and "no longer holds" in again and "just issued" not in again
    assert re.findall(r"datasheet (\S+) (\w+)", jobs) == [
        ("RRZA-S-48000", "refused"),
        ("RS1-60", "done"),
        ("RS1-60", "superseded"),
    ]


def test_an_edit_during_the_rating_of_every_model_is_rated_too(own_database, tmp_path, monkeypatch):
    only = api.export_file(tmp_path / "one.json", models=["RZA-S-2000"]).path
    api.import_file(only, replace=True)
    edits = [api.set_values("RZA-S-2000", {"gear.worm_starts": None})]

    def with_an_edit_meanwhile(**options):
        ratings = api.rate_all(**options)
        while edits:
            api.revert(edits.pop().id)
        return ratings

    monkeypatch.setattr(work, "rate_all", with_an_edit_meanwhile)
    found = work.rate_every_model(own_database, progress=None)
    assert (len(found.ratings), api.show_model("RZA-S-2000").rating_status) == (1, "current")


def test_a_search_that_found_nothing_is_not_called_done(user):
    miss = partial(
        WholeSizing,
        designation="A",
        wheel_outer_diameter_mm=110,
        unmet=("contact_max",),
        estimated_needed_diameter_mm=170,
    )
    job = user.server._site.jobs.start("search", miss, Label("Search", view="whole.html"))
    assert job.ended.wait(30) and "Search nothing passes" in user.get("/jobs").text
    assert re.search("a wheel of 110 mm. Not met: Flank .* 170 mm or more", user.get(f"/jobs/{job.id}").text)


def test_undo_and_a_waiver_return_to_their_page_and_say_what_was_done(user):
    api.set_values("RS1-60", {"mass_kg": 24})
    undone = user.press(user.get(user.get("/model/history", name="RS1-60").links("/edits/")[0]))
    assert "/model/history?name=RS1-60" in undone.url
    assert re.search(r"Edit 1 is undone\. Saved as edit 2\..* Mass , kg 24 22\.5", undone.text)
    assert "is undone" not in user.get("/model/history", name="RS1-60").text
    waived = user.press(user.get("/audit", model="RRZA-S-550"), "waive", {"reason": "Known."})
    assert "model=RRZA-S-550" in waived.url and "The finding of name-torque for RRZA-S-550 is waived" in waived.text
    assert not OPTION.search(waived.text)


@pytest.mark.parametrize("typed", ["rzas2000", "РЗАС2000", "P3A-C-2000", "rza s 2000", "rza_s_2000"])
def test_search_needs_no_dashes(typed, shipped_catalog):
    assert "RZA-S-2000" in [line.designation for line in listing(typed, db=shipped_catalog).found]


def test_a_three_is_no_z(shipped_catalog):
    names = [model.designation for model in api.list_models(db=shipped_catalog).models]
    assert [line.designation for line in listing("3", db=shipped_catalog).found] == [
        each for each in names if "3" in each
    ]


def test_no_message_that_a_page_can_show_advises_a_command(pytestconfig):
    """Whatever names an option is reworded, unless only a command or a feature without a page can say it."""
    root, russian = pytestconfig.rootpath, translations("ru")
    known = {message for family in russian.values() for message in family}
    apart = ("cli", "validation", "study", "stages", "cad")
    files = [path for name in apart for path in (root / "workflow" / name).rglob("*.py")]
    source = re.sub(r"""["']\s*\n\s*["']""", "", "".join(path.read_text("utf-8") for path in files))
    others = ("--replace", "--port", "--model", "--backlash", "--cycles", "--deck-only", "opposite sign")
    advice = {on_a_page(each) for each in known if each not in source and not any(word in each for word in others)}
    assert sorted(filter(OPTION.search, advice)) == []
    assert sorted(advice - known) == []
    assert [part for part in ON_PAGES if not any(part in each for each in known)] == []
