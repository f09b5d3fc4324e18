"""The catalog, a rating, import, the audit, selection and documents, each against what the API says."""

import re
from urllib.parse import unquote_plus

import numpy as np
import pytest

from spiroid.workflow import api
from spiroid.workflow.editing import listing
from spiroid.workflow.rounding import significant_text
from spiroid.workflow.web.routes import ROUTES

SHEET = ("sizes.csv", b"Model;Rated torque;Heft\nAB-300;300;12\nRS1-60;1558;50")


def listed(page):
    return [unquote_plus(link.partition("=")[2]) for link in page.links("/model/rating?")]


def test_the_manual_lists_every_address(pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "reference" / "addresses.md").read_text(encoding="utf-8")
    named = set(re.findall(r"`(/[^`?]*)", manual))
    assert named == {re.sub(r"\{(\w+).*?\}", lambda found: found[1].upper(), path) for path in ROUTES}


def test_the_catalog_is_searched_sorted_and_paged(user, monkeypatch):
    assert listed(user.get("/", search="рзам 2500-")) == ["RZAM-S-2500-35", "RZAM-S-2500-PS78"]
    monkeypatch.setattr(listing, "PAGE_ROWS", 20)
    masses = {model.designation: model.mass_kg for model in api.list_models().models}
    found = [masses[name] for page in (1, 2) for name in listed(user.get("/", sort="-mass_kg", page=page))]
    known = sorted(filter(None, masses.values()), reverse=True)
    assert found == known + [None] * (len(masses) - len(known))
    assert listed(user.get("/", family="RZAM-S", sort="ratio"))[0] == "RZAM-S-500"  # 22/3
    assert "No model matches" in user.get("/", search="%", page="x").text
    assert user.get("/", sort="mass_kg; --").status == 422


def test_the_chart_has_logarithmic_axes(user):
    for name, size in (("A-1", 1), ("A-2", 10), ("A-3", 100)):
        api.set_values(
            name, {"mass_kg": size, "max_torque_nm": 50 * size, "type_name": "trial"}, kind="model", new=True
        )
    circles = [found for tag, found in user.get("/", search="trial").tags if tag == "circle"]
    steps = np.diff([[int(each["cx"]), int(each["cy"])] for each in circles], axis=0)
    assert steps[0] == pytest.approx(steps[1], abs=1)
    assert steps[0][0] > 0 > steps[0][1]


def test_a_rating_is_shown_with_its_maps_until_it_is_stale(user):
    own = "/model/rating?name=RZA-S-2000"
    assert "has not been rated" in user.get(own).text
    page, rating = user.post(own, {"action": "rate"}), api.rate("RZA-S-2000")
    allowable = significant_text(rating.allowable_torque_nm, down=True)
    assert f"Allowable torque {allowable} N·m" in page.text
    assert f"{allowable} {rating.verdict}" in user.get("/", sort="verdict").text
    assert "Type test PTI-18-01 covers the torque" in page.text

    (maps,) = [job.result for job in user.server._site.jobs.all() if hasattr(job.result, "pressure")]
    shares = re.findall(r"torque on each tooth, N·m: ([\d /]+)", page.text)
    assert len(shares) + 1 == len(maps.pressure.frames) == len(maps.wp.frames) > 8
    assert [sum(map(int, each.split("/"))) for each in shares] == pytest.approx([2000] * len(shares), abs=4)
    assert len({tuple(frame) for frame in maps.pressure.frames}) == len(shares) + 1
    assert maps.pressure.levels[-2] < maps.contact.max_pressure_mpa <= maps.pressure.levels[-1]
    assert "Контактное давление" in user.get(f"{own}&lang=ru").text

    api.set_values("RZA-S-2000", {"wp_limit_um": 20})
    stale = user.get(f"{own}&lang=en")
    assert ("rating is stale" in stale.text, allowable in stale.text) == (True, False)
    assert "– rating is stale" in user.get("/", search="RZA-S-2000").text


def test_an_import_shows_its_columns_takes_corrections_and_stores_only_when_confirmed(user):
    review = user.post("/import", file=SHEET)
    assert "B1 Rated torque 300 · 1558 Maximum torque guessed" in review.text
    assert "C1 Heft 12 · 50 left out" in review.text
    corrected = user.press(review, "read", {"key.3": "mass_kg", "unit.3": "lb"})
    assert "Mass , kg 22.5 22.6796 " in corrected.text  # 50 × 0.45359237, to six digits
    unread = user.press(review, "confirm", {"key.3": "mass_kg"})
    assert "Nothing was imported yet" in unread.text and "Mass , kg 22.5 50 " in unread.text
    assert api.history().edits == ()
    assert "Saved as edit 1" in user.press(corrected, "confirm").text
    assert api.show_model("AB-300").record.mass_kg == pytest.approx(12 * 0.45359237)
    assert "import sizes.csv" in user.get("/model/history", name="AB-300").text


def test_an_import_is_refused_if_the_catalog_has_changed_since_its_preview(user):
    review = user.post("/import", file=("masses.csv", b"designation,mass_kg\nRS1-60,30"))
    api.set_values("RS1-60", {"mass_kg": 24})
    refused = user.post(review.url, review.fields | {"action": "confirm"})
    assert "mass_kg: shown as 22.5 → 30, and now 24 → 30" in refused.text
    assert api.show_model("RS1-60").record.mass_kg == 24


def test_a_sheet_without_known_headings_is_read_once_they_are_named(user):
    review = user.post("/import", file=("odd.csv", b"Thing;Heft\nAB-300;12"))
    assert " odd.csv has no table that is understood" in review.text
    named = {"heading.typed1": "Thing", "key.typed1": "designation", "heading.typed2": "Heft", "key.typed2": "mass_kg"}
    assert "Designation AB-300 Mass 12 kg" in user.press(review, "read", named).text


def test_a_finding_is_waived_with_a_reason_and_the_waiver_withdrawn(user):
    own = "/audit?model=RRZA-S-550"
    finding = api.audit(model="RRZA-S-550").findings[0]
    assert "The name says 550 N·m" in user.get(own).text
    form = {"finding": finding.id, "model": "RRZA-S-550", "action": "waive"}
    assert "a waiver needs a reason" in user.post(own, form | {"reason": " "}).text
    assert "Kept for old orders." in user.post(own, form | {"reason": "Kept for old orders."}).text
    assert [each.id for each in api.list_waivers().waivers] == [finding.id]
    assert "Waived findings" not in user.post(own, form | {"action": "withdraw"}).text


def test_selection_reads_units_and_keeps_a_refused_form(user):
    refused = user.post("/select", {"torque_nm": "much", "safety": "1,5"})
    assert (refused.status, refused.fields["torque_nm"], refused.fields["safety"]) == (422, "much", "1,5")
    page = user.post("/select", {"torque_nm": "20 kN·m", "safety": "1,5", "drive": "manual"})
    names = [model.designation for model in api.select(20000, safety=1.5, drive="manual").models]
    assert "Required: 30000 N·m" in page.text
    assert f"First choice: {names[0]} (declared torque only). No calculation confirms" in page.text
    assert " declared torque only ".join(names) in page.text


def test_a_lists_question_is_answered_on_its_page_and_kept_for_the_buyer(user):
    valves = ("v.csv", b"Tag,Torque (Nm),Md\nV-1,100,300")
    page = user.post("/select", {"action": "list"}, valves)
    assert "The selection is to be confirmed" in page.text and "V-1 300 /" in page.text
    answered = user.press(page, "answer", {"answer.1": "Md=-"})
    assert "Every valve has a model" in answered.text and "V-1 100 /" in answered.text
    assert "name the buyer" in user.press(answered, "remember", {"buyer": " "}).text
    assert "North Line" in user.press(answered, "remember", {"buyer": "North Line"}).text
    again = user.post(user.post("/select", {"action": "list"}, valves).url, {"action": "buyer", "buyer": "North Line"})
    assert "kept for this buyer" in again.text and "V-1 100 /" in again.text


def test_a_customers_datasheet_is_issued_into_the_register_or_refused(user):
    form = {"action": "customer", "format": "html", "units": "us"}
    refused = user.post("/model/documents?name=RRZA-S-48000", form)
    assert "The datasheet is refused" in refused.text
    assert user.get(f"{refused.url}/file").status == 404
    issued = user.post("/model/documents?name=RS1-60", form)
    assert "lbf" in user.get(f"{issued.url}/file").text
    api.set_values("RS1-60", {"mass_kg": 24})
    assert re.search(r"DS-0001 1 .* outdated", user.get("/model/documents", name="RS1-60").text)
