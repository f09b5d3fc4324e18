"""`datasheet --customer` and its register. Nothing is rated; test_documents.py has the cases that need a verdict."""

import json
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from documents import read_document
from pypdf import PdfReader
from releases import downgrade

from spiroid.catalog.errors import CatalogError
from spiroid.catalog.exchange.resolving import resolve_model
from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow import api
from spiroid.workflow.assessment.findings.finding import Term
from spiroid.workflow.assessment.models.declared import DeclaredFigures, declared_figures
from spiroid.workflow.documents.customer import service
from spiroid.workflow.documents.customer.quantities import Quantities
from spiroid.workflow.presenting.words import Words

MODEL = "RZA-S-2000"
PRINTED = re.compile(r"(?s)\A(?=.*?(DS-\d{4})).*?(RZA-S-2000|RS1-60)")
NM_PER_LBF_FT = 0.45359237 * 9.80665 * 0.3048


@pytest.fixture(autouse=True)
def unrated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("spiroid.workflow.documents.gathering._rated_or_reason", lambda *_: "not in this test")


@pytest.fixture
def issue(spiroid):
    def issued(*arguments, model=MODEL, name="out.html"):
        outcome = spiroid("datasheet", model, "--customer", *arguments, "-o", name)
        assert outcome.status == 0, outcome.err
        return read_document(name)

    return issued


def printed(name=MODEL, tested=True, **declared):
    if declared:
        api.set_values(name, declared)
    with open_catalog() as catalog:
        return declared_figures(resolve_model(catalog, name), catalog.type_tests(name) if tested else ())


def register():
    return [(each.number, each.revision, each.state) for each in api.issued_datasheets().revisions]


def test_the_page_has_the_figures_and_no_secret(issue):
    """The bench's lowest efficiency is 0.28: 46·0.28 = 12.88, 2000/12.88 = 155.3, and 156 N·m at 0.5 m is 312 N."""
    page = issue()
    for part in (
        "Maximum torque 2000 N·m Peak torque 4000 N·m Ratio 46 : 1 Mechanical advantage 12.8 Input turns per 90° 11.5",
        "Input torque 156 N·m Handwheel, recommended 1000 mm Rim pull 312 N",
        "Valve flange on request Mass 18.5 kg",
        "Tested life, cycles 6650 Duty factor in the test 25 %",
        "⌀175 mm",
    ):
        assert part in page.text
    secrets = r"(?i)module|profile|relief|teeth|tooth|2\.748|11\.76|28\.78|\b138\b|assum|solver|allowable|estimat|wₚ"
    assert re.findall(secrets, page.text + json.dumps(page.data)) == []


def test_the_fullest_page_is_one_page(issue):
    issue()
    long = "Очень длинный текст " * 4
    api.set_values(MODEL, {"flange": long, "mass_kg": 19, "max_torque_nm": 1900, "peak_torque_nm": 3900})
    api.set_values("PTI-18-01", {"housing": long, "verdict": long, "load_cycle": long * 3, "duty_percent": 24})
    api.set_values("PTI-18-01", {"outcome": "passed"})
    Path("company.toml").write_text(f'name = "{long[:50]}"\naddress = "{long}"', encoding="utf-8")
    page = issue("--lang", "ru", "--units", "both", "--company", "company.toml", name="out.pdf")
    assert len(page.pages) == 1 and page.english_words() == []
    assert "наибольший момент 2000 Н·м → 1900 Н·м" in page.text


def test_us_units_replace_the_metric_ones(issue):
    text = issue("--units", "us").text
    assert "Maximum torque 1475 lbf·ft Peak torque 2950 lbf·ft" in text and "Mass 40.8 lb" in text
    assert "Input torque 116 lbf·ft" in text and "⌀6.89 in" in text
    assert not re.search(r"N·m|\bmm\b|\bkg\b", text)


@pytest.mark.parametrize("torque_nm", [0.7, 13.3, 156, 999.9, 2000, 48000])
def test_a_conversion_errs_on_the_safe_side(torque_nm):
    low, high = (Quantities(Words(), ()).value(torque_nm, "torque", "us", way) for way in ("down", "up"))
    assert 0.99 * high <= low <= torque_nm / NM_PER_LBF_FT <= high


def test_a_figure_that_was_entered_in_us_units_comes_back_round():
    assert [Quantities(Words(), ()).value(n * NM_PER_LBF_FT, "torque", "us", "down") for n in (750, 11000)] == [
        750,
        11000,
    ]


@pytest.mark.parametrize(
    ("declared", "tested", "expected"),
    [
        ({}, False, (17.9, 112, 630, 356)),  # 46·0.39 = 17.94
        ({"efficiency": None}, False, (None, None, None, None)),
        ({"mechanical_advantage": 18, "input_torque_nm": 111}, False, (18, 111, 630, 353)),
        ({"mechanical_advantage": 18, "input_torque_nm": 111}, True, (12.8, 156, 1000, 312)),
        ({"handwheel_diameter_mm": 800, "rim_pull_n": 275}, False, (17.9, 112, 800, 275)),
        ({"handwheel_diameter_mm": 800, "rim_pull_n": 140}, False, (17.9, 112, 800, 280)),  # that of one hand
        ({"max_torque_nm": 4000}, True, (12.8, 311, None, None)),  # no handwheel keeps the pull within the limit
    ],
)
def test_the_drive_is_as_declared_unless_that_flatters_it(declared, tested, expected):
    found = printed(tested=tested, **declared)
    assert (
        found.mechanical_advantage,
        found.input_torque_nm,
        found.handwheel_diameter_mm,
        found.rim_pull_n,
    ) == expected


def test_every_figure_has_a_name_for_the_audit_and_the_list_of_changes():
    assert [key for key in DeclaredFigures.__dataclass_fields__ if "_" in Term(key).worded()] == []


def test_the_same_data_keep_the_revision_and_changed_data_get_the_next(issue, spiroid, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    assert "DS-0001 1 14 November 2023 First issue" in issue().text
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    api.set_values(MODEL, {"note": "not on the page", "right.toe_relief_um": 25})
    assert "DS-0001 1 14.11.2023" in issue("--lang", "ru", "--units", "us").text
    api.set_values(MODEL, {"mass_kg": 19})
    assert register() == [("DS-0001", 1, "outdated")]
    audited = spiroid("audit", "--model", MODEL, "--strict")
    assert audited.status == 1 and "mass. Issued: 18.5. Now: 19." in audited.out
    assert "DS-0001 2 15 January 2027 mass 18.5 kg → 19 kg" in issue().text
    assert spiroid("audit", "--model", MODEL, "--strict").status == 0
    assert re.search(r"DS-0001 +2 +2027-01-15 .* current +mass_kg 18.5 → 19", spiroid("datasheet", "--issued").out)
    assert register() == [("DS-0001", 1, "superseded"), ("DS-0001", 2, "current")]


def test_the_register_outlasts_its_model_and_remembers_the_rim_pull_limit(issue):
    def found():
        return [each.message for each in api.audit().findings if each.rule == "issued-sheet-outdated"]

    assert "Handwheel, recommended 1000 mm" in issue("--rim-pull", "200", model="RS1-60").text
    assert found() == []
    api.remove_record("RS1-60")
    assert found() == ["Datasheet DS-0001, revision 1, was issued for a model that the catalog no longer has."]
    assert issue().data["number"] == "DS-0002"


def test_an_error_about_the_page_refuses_it_until_it_is_waived_and_a_draft_prints(spiroid, issue):
    model = "RZAM-S-2500-35"
    refused = spiroid("datasheet", model, "--customer", "--json")
    assert (refused.status, refused.json["documents"], Path("reports").exists()) == (1, [], False)
    assert "the static test reached 3750" in refused.json["skipped"][0]["reason"]
    draft = issue("--draft", model=model)
    assert "DRAFT · Not issued" in draft.text and "DS-" not in draft.text and register() == []
    api.waive("test-peak-unproven", "tested since", model=model)
    assert "DRAFT" not in issue(model=model).text
    api.set_values(model, {"peak_torque_nm": 5500})
    assert spiroid("datasheet", model, "--customer").status == 1


def test_a_refusal_and_the_warnings_can_be_said_in_russian():
    api.set_values("RZAM-S-2500-35", {"mass_kg": None})
    (refused,) = api.customer_datasheet("RZAM-S-2500-35", "out.html").skipped
    warnings = api.customer_datasheet("RZAM-S-2500-35", "out.html", draft=True).warnings
    russian = " ".join(map(Words("ru").message, (refused.reason, *warnings)))
    assert "3750" in russian and "масса (mass_kg)" in russian
    # Only the rules' names, the findings' ids and the fields' keys stay as they are typed.
    assert re.findall("[a-z]{3,}", re.sub(r"\[.*?\]|\(\w+\)|[a-z]+(-[a-z]+)+", "", russian)) == []


def test_an_error_about_a_figure_that_is_not_printed_refuses_nothing(issue):
    """Its test claims a life and a safety factor that it does not show."""
    assert not api.audit(model="RZA-S2-11200").passed
    assert "4200" not in issue(model="RZA-S2-11200").text


def test_a_wild_figure_is_named_and_does_not_stop_the_audit(spiroid, issue):
    issue()
    api.set_values(MODEL, {"handwheel_diameter_mm": 1e-320})
    outcome = spiroid("datasheet", MODEL, "--customer", "--draft")
    assert (outcome.status, "check handwheel diameter (handwheel_diameter_mm)" in outcome.err) == (1, True)
    assert "issued-sheet-outdated" in {finding.rule for finding in api.audit(model=MODEL).findings}


def test_a_book_leaves_out_what_is_refused_and_says_so(spiroid):
    api.set_values("RZAM-S-2500-PS78", {"max_torque_nm": None})
    outcome = spiroid("datasheet", "--family", "RZAM-S", "--customer", "-o", "book.pdf")
    assert outcome.status == 0
    assert re.findall(r"(\S+) is left out", outcome.err) == ["RZAM-S-2500-35", "RZAM-S-2500-PS78"]
    assert "not rated" in outcome.err
    book, pdf = read_document("book.pdf"), PdfReader("book.pdf")
    assert "2500-35" not in book.text + json.dumps(book.data)
    sheets = {item.title: pdf.get_destination_page_number(item) + 1 for item in pdf.outline}
    assert sheets == {"RZAM-S-500": 2, "RZAM-S-1000-12": 3, "RZAM-S-2500": 4} and len(book.pages) == 4
    assert all(re.search(rf"(?m)^{name} .* {page}$", book.pages[0]) for name, page in sheets.items())
    assert [number for number, _, _ in register()] == ["DS-0001", "DS-0002", "DS-0003"]


def test_a_sheet_that_is_not_written_is_not_registered(spiroid, monkeypatch):
    def refuse(*_):
        raise CatalogError("the disk is full")

    monkeypatch.setattr(service, "write_atomically", refuse)
    assert (spiroid("datasheet", MODEL, "--customer", "-o", "out.html").status, register()) == (2, [])


def numbers_on_disk():
    files = (path for path in Path().iterdir() if path.suffix in (".html", ".part"))
    return {(number, model) for path in files for number, model in PRINTED.findall(path.read_text("utf-8"))}


def assert_no_number_is_given_twice(issue):
    """After the first sheet has come to grief, issue another model's, and then the first again."""
    seen = numbers_on_disk()
    for model in ("RS1-60", MODEL):
        issue(model=model, name=f"{model}.html")
    sheets = {(each.number, each.designation) for each in api.issued_datasheets().revisions}
    assert seen | numbers_on_disk() == sheets and len(dict(sheets)) == 2


def test_a_sheet_whose_entry_cannot_be_committed_is_not_written(spiroid, issue, own_database, monkeypatch):
    api.list_models()
    monkeypatch.setattr("spiroid.catalog.store.database.LOCK_WAIT_S", 0.05)
    with closing(sqlite3.connect(own_database, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM model").fetchall()  # A writer may begin beside a reader, but not commit.
        outcome = spiroid("datasheet", MODEL, "--customer", "-o", "out.html")
    assert (outcome.status, "is locked" in outcome.err, numbers_on_disk(), register()) == (2, True, set(), [])
    assert_no_number_is_given_twice(issue)


def test_a_sheet_that_cannot_take_its_file_s_place_keeps_its_number(spiroid, issue, monkeypatch):
    def in_use(*_):
        raise PermissionError(13, "The file is open in another program")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", in_use)
        outcome = spiroid("datasheet", MODEL, "--customer", "-o", "out.html")
    assert outcome.status == 2 and "another program. DS-0001 is registered all the same" in outcome.err
    assert_no_number_is_given_twice(issue)
    assert issue().data["number"] == "DS-0001"


KILLED = """
import os, pathlib, sys
from spiroid.catalog.store import catalog, rows
from spiroid.workflow.documents import gathering
from spiroid.workflow.documents.customer import service

gathering._rated_or_reason = lambda *_: "not in this test"
owner, name = {step}
step = getattr(owner, name)
setattr(owner, name, lambda *given, **named: (step(*given, **named), os._exit(9)))
service.customer_datasheet(sys.argv[1], "out.html")
"""


@pytest.mark.parametrize(
    ("step", "is_registered", "is_on_disk"),
    [
        ("service, 'render_page'", False, False),
        ("rows, 'write_issued_sheets'", False, False),
        ("catalog.Catalog, 'register'", True, False),
        ("os, 'fsync'", True, True),
        ("pathlib.Path, 'replace'", True, True),
    ],
)
def test_an_issue_that_is_killed_after_any_step_gives_no_number_twice(issue, step, is_registered, is_on_disk):
    api.list_models()
    assert subprocess.run([sys.executable, "-c", KILLED.format(step=step), MODEL]).returncode == 9
    assert (bool(register()), bool(numbers_on_disk())) == (is_registered, is_on_disk)
    assert_no_number_is_given_twice(issue)


def test_two_sheets_that_are_issued_at_once_never_share_a_number(spiroid, monkeypatch):
    render = service.render_page

    def overtaken(*arguments):
        monkeypatch.setattr(service, "render_page", render)
        api.customer_datasheet("RS1-60", "other.html")
        return render(*arguments)

    monkeypatch.setattr(service, "render_page", overtaken)
    outcome = spiroid("datasheet", MODEL, "--customer", "-o", "out.html")
    assert (outcome.status, "try again" in outcome.err, Path("out.html").exists()) == (2, True, False)
    assert [each.designation for each in api.issued_datasheets().revisions] == ["RS1-60"]


def test_a_catalog_from_before_the_register_gets_one(issue, own_database):
    api.set_values(MODEL, {"mass_kg": 19})
    downgrade(own_database, "0006")
    assert "Mass 19 kg" in issue().text and register() == [("DS-0001", 1, "current")]


def test_a_model_file_gets_only_a_draft_and_its_text_stays_text(spiroid, issue):
    Path("model.toml").write_text('designation = "<i>{{ 7*7 }}"\nflange = "</table>F10"\nmax_torque_nm = 9')
    assert "import model.toml" in spiroid("datasheet", "model.toml", "--customer").err
    text = issue("--draft", model="model.toml").text
    assert "<i>{{ 7*7 }}" in text and "</table>F10" in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--customer --estimate", "never prints an estimate"),
        ("--draft", "go with --customer"),
        ("--units us", "go with --customer"),
        ("--issued --customer", "writes nothing"),
    ],
)
def test_options_that_do_not_go_together(spiroid, arguments, cause):
    outcome = spiroid("datasheet", MODEL, *arguments.split())
    assert (outcome.status, cause in outcome.err) == (2, True)
