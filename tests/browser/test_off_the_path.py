"""Back, a double click, a second tab and long text, in Chromium."""

import re

from playwright.sync_api import expect
from serving import press
from sheets import PARTS_FILE

from spiroid.workflow import api


def refusals(*statuses):
    """The browser logs a page that comes with the status of a refusal as an error."""
    return lambda test: setattr(test, "refusals", statuses) or test


@refusals(409)
def test_a_double_click_back_and_a_second_tab_undo_no_other_edit(page, db):
    page.goto("/model/edit?name=RS1-60")
    second = page.context.new_page()
    second.goto(page.url)
    page.get_by_label("Peak torque").fill("3333")
    api.set_values("RS1-60", {"mass_kg": 24}, db=db)
    press(page, "Save to the catalog")
    page.get_by_role("button", name="Put my edits on the model as it is now").dblclick()
    expect(page.locator("#mass_kg")).to_have_value("24")
    page.get_by_role("button", name="Save to the catalog").dblclick()
    expect(page.get_by_role("status")).to_contain_text("Saved as edit")
    page.go_back()
    expect(page.get_by_label("Peak torque")).to_have_value("3333")
    press(page, "Save to the catalog")
    expect(page.get_by_role("status")).to_contain_text("Nothing has changed")

    second.get_by_label("Limit on w").fill("25")
    expect(second.get_by_text("changed in another tab")).to_be_visible()
    press(second, "Save to the catalog")
    expect(second.get_by_role("row", name="Mass")).to_have_text(re.compile(r"22\.5\s*24"))
    press(second, "Save to the catalog")
    expect(second.get_by_role("status")).to_contain_text("Saved as edit")
    record = api.show_model("RS1-60", db=db).record
    assert (record.mass_kg, record.peak_torque_nm, record.wp_limit_um) == (24, 3333, 25)
    assert len(api.history("RS1-60", db=db).edits) == 3


def test_after_back_the_controls_are_those_of_the_result(page, db):
    page.goto("/import")
    page.set_input_files(
        "[type=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": b"Model;Mass;Heft\nRZA-S-7;5;9"}
    )
    page.get_by_label("Read as: Mass").select_option("-")
    page.get_by_label("Read as: Heft").select_option("mass_kg")
    page.get_by_label("Unit: Heft").press("Enter")
    expect(page.get_by_role("row", name="Heft")).to_contain_text("as you chose")
    page.go_back()
    expect(page.get_by_role("row", name="Heft")).to_contain_text("left out")
    expect(page.get_by_label("Read as: Heft")).to_have_value("")
    expect(page.get_by_role("button", name="Confirm the import")).to_be_enabled()

    # Just above what the typical errors allow, a gear without errors of its own is undecided, and is shown under them.
    rating = api.rate("RZAM-S-500", db=db)
    api.set_values(
        "RZAM-S-500",
        dict.fromkeys(("max_torque_nm", "peak_torque_nm"), round(1.05 * rating.typical_errors.allowable_torque_nm)),
        db=db,
    )
    assert api.rate("RZAM-S-500", db=db).verdict == "undecided"
    page.goto("/model/rating?name=RZAM-S-500")
    caption, flank = page.locator(".maps h3"), page.get_by_label("Wheel flank")
    expect(caption).to_contain_text("(assumed as typical)")
    first = flank.input_value()
    other = {"right": "left", "left": "right"}[first]
    flank.select_option(other)
    press(page, "Show")
    expect(caption).to_contain_text(f"{other} flank")
    page.go_back()
    expect(caption).to_contain_text(f"{first} flank")
    expect(flank).to_have_value(first)


@refusals(404)
def test_a_draft_that_is_gone_is_not_a_server_that_does_not_answer(page):
    page.goto("/model/edit?name=RS1-60")
    page.route("**/drafts/*/*", lambda route: route.continue_(url=re.sub(r"drafts/\w+", "drafts/0", route.request.url)))
    page.get_by_label("Peak torque").fill("3334")
    expect(page.locator("#offline")).to_contain_text("no longer has this draft")


def test_long_text_widens_no_page(page, db):
    name, word = "W" * 150, "ш" * 190
    api.import_file(PARTS_FILE, db=db)
    api.set_values(word, {"motion": "quarter-turn", "description": word * 9}, kind="family", new=True, db=db)
    texts = dict.fromkeys(("type_name", "flange", "drawing", "family", "seals.hub.name", "errors.measured.name"), word)
    api.set_values("BOX-1", texts | {"designation": name, "note": word * 9, "peak_torque_nm": 100}, db=db)
    api.set_values(word, {"model": name, "verdict": word}, kind="type-test", new=True, db=db)
    api.waive("peak-below-max", word * 9, model=name, db=db)
    tabs = [f"/model{tab}?name={name}" for tab in ("", "/rating", "/tests", "/history", "/documents", "/edit", "/copy")]
    others = ["/", "/records", "/records?kind=type_test", "/history", f"/audit?model={name}", "/size", "/jobs"]
    others += [f"/records/remove?kind=type_test&name={word}", f"/records/edit?name={word}", "/select?torque_nm=9e6"]
    uploads = {
        "/import": f"Model;{word};Note\n{name}X;1;{word}",
        "/select": f"Tag;Torque (Nm);{word}\n{name};9000000;300",
    }
    widths = {}
    for path in (*tabs, *uploads, *others):
        page.goto(path)
        if path in uploads:
            page.set_input_files(
                "[type=file]", {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": uploads[path].encode()}
            )
            if path == "/select":
                press(page, "Select for the list")
            page.get_by_label("Unit:").first.fill("kg")
            expect(page.locator("[data-confirm]")).to_be_disabled()
        expect(page.locator("[data-job]")).to_have_count(0)
        widths[path[:20]] = page.evaluate("document.documentElement.scrollWidth")
    assert {path: width for path, width in widths.items() if width > 1280} == {}
