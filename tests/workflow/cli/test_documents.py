"""`datasheet` and `protocol`, read back. The ratings are real but coarse; no test depends on their digits."""

import re
import shutil
from dataclasses import replace
from decimal import ROUND_FLOOR, Context
from pathlib import Path

import pytest
from documents import read_document
from pypdf import PdfReader

from spiroid.workflow.assessment import sensitivity
from spiroid.workflow.documents import protocols as documents
from spiroid.workflow.mechanics.spiroid.loading.settings import Grid, Settings
from spiroid.workflow.running.ratings import rate as rating
from spiroid.workflow.running.ratings.rate_all import rate_all

QUICK = Settings(Grid.COARSE, phases=1)


@pytest.fixture(scope="module")
def rated_catalog(tmp_path_factory):
    """The shipped catalog with its ratings stored, and the solver kept coarse for the whole module."""
    path = tmp_path_factory.mktemp("rated") / "catalog.sqlite"
    assess, load_details = rating.assess, documents.load_details
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rating, "assess", lambda task, _, **how: assess(replace(task, settings=QUICK), **how))
        patch.setattr(sensitivity, "DIMENSIONS", ())
        patch.setattr(documents, "load_details", lambda *given, **limits: load_details(*given[:3], QUICK, **limits))
        yield path, rate_all(workers=1, db=path)


@pytest.fixture(autouse=True)
def ratings(rated_catalog, own_database, tmp_path, monkeypatch):
    shutil.copy(rated_catalog[0], own_database)
    monkeypatch.chdir(tmp_path)
    return rated_catalog[1]


@pytest.fixture
def document(spiroid):
    def written(*arguments, name="out.html"):
        outcome = spiroid(*arguments, "-o", name)
        assert outcome.status == 0, outcome.err
        return read_document(name)

    return written


def three_digits(value, rounding=None):
    return f"{float(Context(prec=3, rounding=rounding).create_decimal(repr(value))):g}"


def figure_after(label, text):
    return float(re.search(re.escape(label) + r"\D*?(\d+(?:[.,]\d+)?)", text)[1].replace(",", "."))


@pytest.mark.parametrize(
    ("lang", "name", "label"),
    [("en", "RRZA-S-3500", "Input torque, N·m"), ("ru", "РРЗА-С-3500", "Входной момент, Н·м")],
)
def test_the_fullest_datasheet_has_two_pages_and_the_figures_of_its_rating(document, spiroid, lang, name, label):
    sheet, rated = (
        document("datasheet", "RRZA-S-3500", "--lang", lang, name="out.pdf"),
        spiroid("rate", "RRZA-S-3500", "--json").json,
    )
    assert len(sheet.pages) == 2
    assert name in sheet.pages[0]
    assert sheet.data["rating"] == rated
    torque, allowable = (three_digits(rated[key], ROUND_FLOOR) for key in ("rated_torque_nm", "allowable_torque_nm"))
    assert re.search(rf"3500 ?\S·\S \S 4000 ?\S·\S \S {torque} ?\S·\S \S {allowable} ?\S·\S \S 46 ?\S 18 ", sheet.text)
    # The lowest efficiency recorded for opening is 0.32.
    assert figure_after(label.partition(",")[0], sheet.text) == round(3500 / 46 / 0.32)
    assert ("2,748" if lang == "ru" else "2.748") in sheet.text


def test_a_pdf_is_archival_vector_and_reproducible(document, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    sheet = document("datasheet", "RZA-S-300", name="a.pdf")
    document("datasheet", "RZA-S-300", name="b.pdf")
    assert Path("a.pdf").read_bytes() == Path("b.pdf").read_bytes()
    assert "14 November 2023" in sheet.text
    pdf = PdfReader("a.pdf")
    assert (pdf.xmp_metadata.pdfaid_part, pdf.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert [(file.subtype, file.associated_file_relationship) for file in pdf.attachment_list] == [
        ("/application/json", "/Data")
    ]
    (page,) = pdf.pages
    assert not page.images
    fonts = [font["/DescendantFonts"][0]["/FontDescriptor"] for font in page["/Resources"]["/Font"].values()]
    assert fonts
    assert all("/FontFile2" in font and "Document-Sans" in font["/FontName"] for font in fonts)


def test_an_incomplete_model_gets_dashes_and_no_verdict(document):
    text = document("datasheet", "RZA-S-300").text
    assert "Not rated" in text
    assert re.search(r"300 N·m D – – – – ", text)
    assert not re.search("Passes|FAILS", text)


def test_a_failing_model_says_so(document, spiroid):
    text = document("datasheet", "RZA-S-2000").text
    assert "Passes every check" in text and "Type test PTI-18-01 covers the torque: 4000 N·m static" in text
    assert "right flank is a published variant that is not confirmed for production" in text
    assert spiroid("set", "RZAM-S-500", "max_torque_nm=90000", "peak_torque_nm=90000").status == 0
    assert re.search("FAILS its rating.*crushed", document("datasheet", "RZAM-S-500").text)
    assert "FAILS its rating" in document("protocol", "RZAM-S-500").text


def test_an_undecided_model_names_what_is_missing(document, ratings):
    found = next(each for each in ratings.ratings if each.verdict == "undecided")
    for kind in ("datasheet", "protocol"):
        text = document(kind, found.designation).text
        assert "UNDECIDED." in text and "FAILS" not in text and found.verdict_reasons[0].text in text
        typical = three_digits(found.typical_errors.allowable_torque_nm, ROUND_FLOOR)
        assert f"With typical errors the allowable torque is {typical}" in text


def test_a_failing_model_reaches_a_customer_only_with_a_waiver(spiroid):
    name = "RZAM-S-500"
    assert spiroid("set", name, "max_torque_nm=90000", "peak_torque_nm=90000").status == 0
    refused = spiroid("datasheet", name, "--customer", "-o", "out.html")
    assert (refused.status, "Its verdict is `fails`" in refused.err, Path("out.html").exists()) == (1, True, False)
    for finding in re.findall(r"\[[a-z-]+ (\w{10})\]", refused.err):
        assert spiroid("audit", "--waive", finding, "--reason", "proven in the field").status == 0
    waived = spiroid("datasheet", name, "--customer", "-o", "out.html")
    assert waived.status == 0 and "is waived: proven in the field" in waived.err
    assert not re.search("(?i)fail|waive|field", read_document("out.html").text)


def test_an_undecided_model_reaches_a_customer_with_a_warning_and_no_calculated_drive(spiroid):
    """RRZA-S-6500 declares no efficiency and has no test."""
    outcome = spiroid("datasheet", "RRZA-S-6500", "--customer", "-o", "out.html")
    assert outcome.status == 0 and "undecided for RRZA-S-6500" in outcome.err
    text = read_document("out.html").text
    assert "Input torque on request" in text and "undecided" not in text.lower()


def test_the_rim_pull_limit_is_configurable(document):
    """RS1-60 declares 1558 N·m, a ratio of 46 and an efficiency of 0.4."""
    text = document("datasheet", "RS1-60", "--rim-pull", "100").text
    assert figure_after("Least diameter for 100 N", text) == round(2000 * 1558 / 46 / 0.4 / 100, -1)
    assert "exceeds the limit of 100 N" in text
    assert "exceeds" not in document("datasheet", "RS1-60").text


def test_a_two_stage_model_shows_both_stages(document):
    assert re.search(r"Centre distance , mm 40 D 93 D", document("datasheet", "RZA-S2-11200").text)


def test_an_estimate_says_so_on_every_page(document):
    sheet = document("datasheet", "RZA-S-32000", "--estimate", name="out.pdf")
    assert ["ESTIMATE, not a rating" in page for page in sheet.pages] == [True, True]
    assert re.search(r"Right profile angle ?, ° [\d.]+ ?E", sheet.text)


def test_users_text_stays_text(spiroid, tmp_path):
    designation = "../<i>{{ 7*7 }}</i> $x$ & {0}"
    Path("model.toml").write_text(f'designation = "{designation}"\nflange = "</table><h1>F10"\nmax_torque_nm = 9')
    (written,) = spiroid("datasheet", "model.toml", "--json").json["documents"]
    assert Path(written["path"]).resolve().parent == (tmp_path / "reports").resolve()
    text = read_document(written["path"]).text
    assert designation in text
    assert "</table><h1>F10" in text


def test_every_shipped_model_has_a_datasheet_in_both_languages(document):
    english, russian = (document("datasheet", "--all", "--workers", "1", "--lang", lang) for lang in ("en", "ru"))
    assert english.data == russian.data
    assert (
        english.text.count("Input turns per")
        == russian.text.count("Оборотов входа")
        == len(english.data["models"])
        == 31
    )
    assert russian.english_words() == []
    assert not re.search("[а-яА-Я]", english.text)
    # A point is left only in dates, versions and the numbers of drawings and tables.
    assert re.findall(r"(?<![\d.])(?<!СЗ )\d+\.\d+(?![.\d]*\.\d)", russian.text) == []


def test_a_book_has_contents_and_bookmarks_that_lead_to_the_sheets(document):
    book = document("datasheet", "--family", "рзам-с", name="out.pdf")
    pdf = PdfReader("out.pdf")
    sheets = {item.title: pdf.get_destination_page_number(item) for item in pdf.outline[-1]}
    assert sorted(sheets) == sorted(model["designation"] for model in book.data["models"])
    assert len(sheets) == 5
    for name, index in sheets.items():
        assert f"Datasheet · {name}" in book.pages[index]
        assert re.search(rf"{name}[ .]+{index + 1}\b", book.pages[0])


def test_the_calculation_protocol_prints_its_json(document):
    protocol = document("protocol", "RZA-S-2000", "--number", "CP-7", name="out.pdf")
    rated, text = protocol.data["rating"], protocol.text
    assert "CALCULATION PROTOCOL No. CP-7" in text
    assert all("Calculated, not tested" in page for page in protocol.pages)
    assert re.findall(r"(?m)^([1-7])\. [A-Z]\w+$", "\n".join(protocol.pages)) == list("1234567")
    assert rated["input_hash"] in text
    assert rated["solver_version"] in text
    rows = re.findall(r"\] (\d+) >?([\d.]+) (\d+) (\S+) (passes|FAILS)", text)
    assert len(rows) == len(rated["checks"]) == 6
    for (torque, value, limit, margin, verdict), check in zip(rows, rated["checks"], strict=True):
        assert (float(torque), verdict == "passes") == (check["torque_nm"], check["passed"])
        assert float(limit) == float(f"{check['limit']:.4g}")
        assert float(value) == pytest.approx(check["value"], rel=0.005, abs=0.05)
        expected = "–" if check["margin"] is None else ">+999%" if check["margin"] > 9.99 else f"{check['margin']:+.0%}"
        assert margin == expected.replace("-", "−")
    for label, key in (("Contact limit", "contact_limit_nm"), ("Bending limit", "bending_limit_nm")):
        assert figure_after(label, text) == float(three_digits(rated[key], ROUND_FLOOR))
    for figure in ("Contact pressure", "Loaded tooth", "Pass over all phases", "limit 30 µm"):
        assert figure in text
    assert not any(page.images for page in PdfReader("out.pdf").pages)


def test_every_rateable_model_has_a_protocol(spiroid, ratings):
    """Drawing is slow, so of the untested models only one is left for each verdict."""
    untested = [each for each in ratings.ratings if not each.type_test]
    kept = {each.verdict: each.designation for each in untested}.values()
    spare = [each.designation for each in untested if each.designation not in kept]
    removed = [name for name in spare if spiroid("remove", name).status == 0]  # one that another uses stays
    result = spiroid("protocol", "--all", "--html", "--lang", "ru", "--workers", "1", "-o", "all", "--json").json
    assert [each["models"][0]["designation"] for each in result["documents"]] == [
        each.designation for each in ratings.ratings if each.designation not in removed
    ]
    assert len(result["documents"]) + len(result["skipped"]) == 31 - len(removed)
    assert [word for each in result["documents"] for word in read_document(each["path"]).english_words()] == []


def test_the_bench_protocol_prints_the_record(document):
    text = document("protocol", "RZA-S-2000", "--test").text
    assert "Type-test protocol No. PTI-18-01" in text
    assert (
        "0 150 4450 5600 6640 6650 Opening 0.45 0.44 0.39 0.41 0.49 0.44 Closing 0.32 0.35 0.32 0.32 0.34 0.34" in text
    )
    assert re.search(r"opening, running 0.39 … 0.49 M 0.\d\d C", text)
    assert "Tested by position signature name date" in text


def test_the_bench_protocol_invents_nothing_and_shows_the_audit(document):
    protocol = document("protocol", "RZA-S2-11200", "--test")
    assert "Input speed , rpm – Stroke time , s –" in protocol.text
    assert "Life , cycles – – 4200 D" in protocol.text
    findings = protocol.data["test_findings"]["PTI-16-03"]
    assert findings
    assert all(finding["message"] in protocol.text for finding in findings)


def test_every_stored_test_has_a_russian_protocol(spiroid):
    result = spiroid("protocol", "--all", "--test", "--html", "--lang", "ru", "--workers", "1", "--json").json
    assert [read_document(each["path"]).english_words("RRZA") for each in result["documents"]] == [[]] * 4


def test_two_tests_whose_names_join_alike_get_two_files(spiroid):
    test = '[[type_tests]]\nprotocol = "{}"\nmodel = "{}"\n'
    Path("tests.toml").write_text(test.format("12-1", "RZA-S-1600") + test.format("1", "RZA-S-1600-12"))
    assert spiroid("import", "tests.toml").status == 0
    Path("out").mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(documents, "write_document", lambda output, *_: output.path.touch() or output.path)
        for model in ("RZA-S-1600", "RZA-S-1600-12"):
            assert spiroid("protocol", model, "--test", "-o", "out").status == 0
    assert len(list(Path("out").iterdir())) == 2


def test_a_blank_form_has_the_loads_and_no_results(document):
    text = document("protocol", "RZA-S-2000", "--blank").text
    assert all(part in text for part in ("maximum torque, 2000 N·m", "peak torque, 4000 N·m", "holds no results"))
    assert not re.search("PTI|6650|fit for service|2018|IS 21", text)
    assert document("protocol", "RZA-S-300", "--blank", "--lang", "ru").english_words() == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("datasheet", "name one MODEL"),
        ("datasheet RZA-S-300 --all", "name one MODEL"),
        ("datasheet RZA-S-301", "did you mean"),
        ("datasheet --family RZ", "no family"),
        ("datasheet RZA-S-300 --rim-pull 0", "rim pull"),
        ("datasheet RZA-S-300 -o out.txt", ".pdf or .html"),
        ("datasheet RZA-S-300 --templates nowhere", "does not exist"),
        ("datasheet RZA-S-300 --company nowhere.toml", "cannot read"),
        ("protocol RZA-S-300", "axial_module_mm"),
        ("protocol RZA-S-300 --test", "no stored type test"),
        ("protocol RZA-S-2000 --test --number 5", "it has: PTI-18-01"),
        ("protocol --all -o all.pdf", "must be a folder"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(spiroid, tmp_path, arguments, cause):
    before = sorted(tmp_path.iterdir())
    outcome = spiroid(*arguments.split())
    assert (outcome.status, cause in outcome.err, outcome.out) == (2, True, "")
    assert sorted(tmp_path.iterdir()) == before
