"""The daily jobs in Chromium, against the real command and its workers: `make browser-test`."""

import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from serving import press

from spiroid.workflow import api
from spiroid.workflow.rounding import significant_text

SHEET = "Model;Rated torque;Heft\nRZA-S-700;750;20\n<script>alert(1)</script>;300;9\n=1+1;200;8"


def test_a_sheet_is_dropped_corrected_and_imported_and_its_finding_waived(page, db):
    press(page, "Import", "link")
    page.wait_for_load_state()
    files = page.evaluate_handle(
        "text => { const files = new DataTransfer(); files.items.add(new File([text], 'sizes.csv')); return files }",
        SHEET,
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": files})
    expect(page.get_by_role("row", name="Heft")).to_contain_text("left out")
    page.get_by_label("Read as: Heft").select_option("mass_kg")
    page.get_by_label("Unit: Heft").fill("lb")
    expect(page.get_by_role("button", name="Confirm the import")).to_be_disabled()
    press(page, "Read again")
    expect(page.get_by_role("row", name="Heft")).to_contain_text("Mass, lb")
    press(page, "Confirm the import")
    expect(page.get_by_role("status")).to_contain_text("Saved as edit")
    assert api.show_model("RZA-S-700", db=db).record.mass_kg == pytest.approx(20 * 0.45359237)

    press(page, "Audit", "link")
    finding = page.get_by_role("row", name="The name says 700 N·m")
    finding.get_by_text("Waive…").click()
    finding.get_by_label("Reason for the waiver").fill("Sold under this name.")
    page.keyboard.press("Enter")
    expect(page.locator(".waivers")).to_contain_text("Sold under this name.")
    expect(page.get_by_role("status")).to_contain_text("for RZA-S-700 is waived")
    expect(page.get_by_role("status")).to_be_in_viewport()
    expect(page.get_by_role("row", name="The name says 550 N·m")).to_be_in_viewport()

    for name in ("<script>alert(1)</script>", "=1+1"):
        page.goto("/")
        page.keyboard.press("/")
        page.keyboard.type(f"{name}\n")
        expect(page.get_by_role("heading", level=1)).to_contain_text(" 1 of ")
        page.get_by_role("table").get_by_role("link", name=name).click()
        expect(page.get_by_role("heading", level=1)).to_contain_text(name)


def test_a_size_is_edited_rated_and_its_datasheet_downloaded(page, db):
    press(page, "RZA-S-2000", "link")
    press(page, "New size from it", "link")
    rough, drawing = page.locator(".rough"), page.get_by_role("img", name="Drawing")
    before = rough.inner_text(), drawing.get_attribute("src")
    page.get_by_label("Designation").fill("RZA-S-2100")
    outer = page.get_by_label("Wheel outer diameter")
    outer.fill("18")
    expect(outer).to_have_attribute("aria-invalid", "true")
    expect(rough).to_have_count(0)
    outer.fill("18,5 cm")
    expect(page.get_by_text("= 185 mm")).to_be_visible()
    expect(rough).not_to_have_text(before[0])
    expect(drawing).not_to_have_attribute("src", before[1])
    page.reload()
    expect(outer).to_have_value("18,5 cm")

    press(page, "Compare and rate")
    expect(page.locator(".differs").first).to_have_text(re.compile(r"Wheel outer diameter, mm\s*175\s*185"))
    press(page, "Save to the catalog")
    press(page, "Rating", "link")
    press(page, "Rate")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.reload()
    slider = page.get_by_role("slider", name="Phase")
    slider.wait_for()
    page.wait_for_load_state()  # The finished job has loaded the page anew, and its styles come after the slider.
    slider.press("Home")
    shown = page.locator(".pressure [data-frame]:visible")
    expect(shown).to_have_attribute("data-frame", "0")
    slider.press("ArrowRight")
    expect(shown).to_have_attribute("data-frame", "1")
    expect(page.locator("output:visible")).to_contain_text("Phase 2 of")
    assert api.show_model("RZA-S-2100", db=db).rating_status == "current"
    allowable = significant_text(api.rate("RZA-S-2100", db=db).allowable_torque_nm, down=True)
    expect(page.locator(".tiles")).to_contain_text(allowable)

    press(page, "Documents", "link")
    press(page, "Datasheet")
    with page.expect_download() as download:
        press(page, "Download", "link")
    assert download.value.suggested_filename == "RZA-S-2100-datasheet-en.pdf"
    text = PdfReader(download.value.path()).pages[0].extract_text()
    assert ("RZA-S-2100" in text, allowable in text) == (True, True)


def test_a_long_job_shows_its_progress_is_found_again_and_cancelled(page):
    press(page, "New size", "link")
    page.get_by_label("Maximum torque").fill("3 kN·m")
    page.get_by_label("Ratio").fill("50")
    press(page, "Search for the smallest wheel")
    expect(page.get_by_role("progressbar")).to_have_attribute("max", re.compile(r"\d"))
    press(page, "Catalog", "link")
    press(page, "Jobs 1", "link")
    press(page, "Cancel")
    expect(page.get_by_role("button", name="Start again")).to_be_visible()


def test_the_pages_fit_1280_pixels_in_russian(page):
    press(page, "RU", "link")
    tabs = (f"/model{tab}?name=RZA-S-2000" for tab in ("", "/rating", "/history", "/documents", "/edit"))
    for path in ("/", *tabs, "/size", "/import", "/select", "/jobs", "/records?kind=type_test", "/history"):
        page.goto(path)
        assert page.evaluate("[document.documentElement.lang, document.documentElement.scrollWidth]") == ["ru", 1280]


def test_a_request_becomes_a_saved_gearbox_with_its_test_and_its_customers_sheet(page, db):
    press(page, "Other records", "link")
    press(page, "New family", "link")
    page.get_by_label("Name", exact=True).fill("QT")
    page.get_by_label("Kind of motion").select_option("quarter-turn")
    page.get_by_label("Drive").select_option("motor")
    press(page, "Save to the catalog")

    press(page, "New size", "link")
    page.get_by_label("Maximum torque").fill("500")
    page.get_by_label("Ratio").fill("40")
    page.get_by_label("Family").select_option("QT")
    page.get_by_label("Lead tolerance").fill("±20")
    press(page, "Search for the whole gearbox")
    page.get_by_role("button", name="Open it in the form").click(timeout=900_000)
    shaft = page.get_by_role("img", name="Worm shaft with its bearings")
    expect(page.locator("[data-drawing] .radial")).to_have_count(2)
    step = page.get_by_role("group", name="Steps of the worm shaft").get_by_role("group").first
    step.locator("summary").click()
    diameter = step.get_by_label("Diameter")
    found = diameter.input_value()
    diameter.fill("90")
    expect(shaft.locator(".faulty").first).to_be_visible()
    diameter.fill(found)
    expect(shaft.locator(".faulty")).to_have_count(0)
    press(page, "Save to the catalog")

    press(page, "Type tests", "link")
    press(page, "New type test", "link")
    page.get_by_label("Test protocol").fill("QT-1/26")
    page.get_by_label("Cycles run").fill("3 000")
    page.get_by_label("Load cycle", exact=True).fill("500 N·m throughout")
    page.get_by_label("Output travel").fill("90")
    page.get_by_label("Outcome").select_option("passed")
    press(page, "Save to the catalog")
    expect(page.get_by_role("row", name="QT-1/26").last).to_contain_text("passed")

    press(page, "Documents", "link")
    press(page, "Issue the customer's datasheet")
    with page.expect_download() as download:
        press(page, "Download", "link")
    text = PdfReader(download.value.path()).pages[0].extract_text()
    assert [each for each in ("QT-500", "DS-0001", "QT-1/26") if each not in text] == []
    saved = api.show_model("QT-500", db=db)
    assert saved.record.parts.shaft and saved.record.parts.bolts and saved.record.gear.tolerances.lead_um == 20
    assert api.rate("QT-500", db=db).verdict == "passes"
