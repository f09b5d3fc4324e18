"""A declared field needs nothing more to reach `set`, `show`, every file format, the form and the model's page."""

import csv
import datetime
import re
from typing import get_args

import pytest
from sheets import PARTS_FILE, stored_contents, write_csv

from spiroid.catalog.errors import CatalogError
from spiroid.catalog.exchange.tables.fields import ALL_SHEET_KINDS, PART_KINDS, sheet_fields
from spiroid.catalog.exchange.tables.headings import meaning
from spiroid.catalog.exchange.writing import FORMATS
from spiroid.catalog.fields import declared_field, record_fields
from spiroid.catalog.kinds import KINDS
from spiroid.catalog.leaves import leaves
from spiroid.catalog.parts import TABLES, BearingKind, BearingRecord, PartsRecord
from spiroid.catalog.records import ErrorCaseRecord, GearRecord, ModelRecord
from spiroid.workflow import api
from spiroid.workflow.editing.browse import show_record
from spiroid.workflow.presenting.words import RECORDED, Words, translations
from spiroid.workflow.web.common.markup import value_text

NAME = "RZA-S-2000"
RECORDS = {"material": "40X", "family": "RZA-S", "type_test": "PTI-18-01", "flange": "F14"}
LINKS = {"base_model": "RS1-60", "input_stage": "RZA-S-4000", "gear.worm_material": "40X"}
MODEL_FIELDS = [*record_fields(ModelRecord), *record_fields(ErrorCaseRecord, ("gear", "errors", "measured"))]
RUSSIAN = Words("ru", "web")


def sample(field, number):
    """A value of the field's type that no other field has, as far as the type allows."""
    of_type = {float: number / 1024, int: 7000 + number, bool: False, datetime.date: datetime.date(2018, 1, 20)}
    return LINKS.get(field.key, of_type.get(field.value_type, f"sample {number}"))


def fill(name, kind, fields, record):
    unknown = [field for field in fields if field.path not in leaves(record) or field.value_type is bool]
    values = {field.key: sample(field, 256 + 4 * number) for number, field in enumerate(unknown)}
    values |= {key: values["output_travel_deg"] for key in values if key.endswith("stretches_deg")}
    api.set_values(name, values, kind=kind)
    return values


@pytest.fixture
def filled():
    """Give every unknown field of one record of each kind a value, and return those of the model."""
    for kind in (kind for kind in KINDS if kind.name in RECORDS):
        name = RECORDS[kind.name]
        fill(name, kind.name, record_fields(kind.record_class), show_record(name, kind.name))
    return fill(NAME, "model", MODEL_FIELDS, api.show_model(NAME).record)


def shown_keys(spiroid, *arguments):
    return {line.split()[0] for line in spiroid("show", *arguments).out.splitlines() if line.strip()}


def test_set_takes_and_show_prints_every_field(filled, spiroid):
    stored = {".".join(path): value for path, value in leaves(api.show_model(NAME).record).items()}
    assert len(filled) > 30 and all(stored[key] in (value, (value,)) for key, value in filled.items())
    assert {field.key for field in MODEL_FIELDS} - shown_keys(spiroid, NAME) == {"gear.errors.measured.name"}
    for kind in (kind for kind in KINDS if kind.name in RECORDS):
        keys = shown_keys(spiroid, RECORDS[kind.name], "--kind", kind.name)
        assert kind.record_class.model_fields.keys() - keys == set()


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_field_survives_an_export_and_an_import(filled, suffix, tmp_path):
    api.import_file(api.export_file(tmp_path / f"all{suffix}").path, db=tmp_path / "other.sqlite")
    assert stored_contents(tmp_path / "other.sqlite") == stored_contents()


@pytest.mark.parametrize("kind", PART_KINDS, ids=lambda kind: kind.name)
def test_every_field_of_a_part_is_a_key_of_set_and_a_column(kind, tmp_path):
    name, table = api.import_file(PARTS_FILE).changes[0].name, PART_KINDS[kind]
    part = getattr(api.show_model(name).record.parts, table)[0]
    assert api.set_values(name, {f"{table}.{part.name}.{key}": value for key, value in part}).changes == ()
    with api.export_file(tmp_path / "parts.csv", kinds=[kind.name]).path.open(encoding="utf-8-sig") as file:
        assert next(csv.reader(file)) == ["model", kind.name, *list(TABLES[table].model_fields)[1:]]


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_the_form_and_the_page_show_every_field_of_a_model(user, filled, lang):
    words, page = Words(lang, "web"), user.get("/model", name=NAME, lang=lang).text
    form = user.get("/model/edit", name=NAME)
    controls = {found["name"] for tag, found in form.tags if tag in ("input", "select", "textarea")}
    carried, own = (
        re.compile(r"gear\.(name|.*unconfirmed_variant)"),
        {"page", "version", "seen", "gear.errors.measured"},
    )
    assert controls - own == {field.key for field in MODEL_FIELDS if not carried.fullmatch(field.key)}
    for key, value in filled.items():
        if not key.endswith("unconfirmed_variant"):  # The page says it in a sentence, and only if it is so.
            assert value_text(words, value) in page, key
        if key in controls:
            label = words.label(key, short=True)
            assert (label in page or key.startswith(("gear.tolerances", "gear.errors"))) and (
                label in form.text or key.endswith("relief_um")
            ), key


def test_every_label_unit_and_kind_has_its_russian():
    nested = (
        declared_field(*item) for each in (ModelRecord, GearRecord, PartsRecord) for item in each.model_fields.items()
    )
    fields = [*nested, *(field for kind in ALL_SHEET_KINDS for field in sheet_fields(kind).values())]
    labels = {field.label for field in fields} | {kind.label for kind in ALL_SHEET_KINDS}
    assert sorted(labels - translations("ru")["fields"].keys()) == []
    units = {field.unit_symbol for field in fields} - {"", "HRC", "°C"}
    assert sorted(unit for unit in units if re.search("[A-Za-z]", RUSSIAN.text(unit))) == []


def choices(annotation):
    return (
        [annotation]
        if isinstance(annotation, str)
        else [each for part in get_args(annotation) for each in choices(part)]
    )


def test_every_choice_of_a_field_has_its_russian():
    infos = (info for kind in ALL_SHEET_KINDS for info in kind.record_class.model_fields.values())
    worded = {choice.replace("_", " ") for info in infos for choice in choices(info.annotation)}
    assert {"thrust ball", "cast iron"} < worded
    assert sorted(worded - translations("ru")[RECORDED].keys()) == []
    kinds = [BearingRecord.model_construct(kind=kind).kind_label for kind in get_args(BearingKind)]
    assert [kind for kind in kinds if RUSSIAN.message(kind) == kind] == []


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("kind", ALL_SHEET_KINDS, ids=lambda kind: kind.name)
def test_every_label_is_a_heading_of_a_sheet(kind, lang):
    words = Words(lang)
    for field in (field for field in sheet_fields(kind).values() if field.key != "type_name"):
        heading = ", ".join(filter(None, (words.label(field), words.text(field.unit_symbol))))
        assert [(slot.fields, slot.guessed, slot.unknown_unit) for slot in meaning(kind, heading)] == [
            ((field,), False, "")
        ], heading


def test_a_sheet_of_bearings_in_russian_is_imported(tmp_path):
    name = api.import_file(PARTS_FILE).changes[0].name
    bearing = next(each.name for each in api.show_model(name).record.parts.bearings_of("worm") if each.is_radial)
    headings = ["Модель", "Подшипник", "Узел", "Зазор, мм", "Радиальная жёсткость, Н/мкм", "Допустимый перекос, мрад"]
    api.import_file(write_csv(tmp_path / "a.csv", [headings, [name, bearing, "worm", "0,017", "770", "1,7"]]))
    (found,) = (each for each in api.show_model(name).record.parts.bearings if each.name == bearing)
    assert (found.clearance_um, found.radial_stiffness_n_per_um, found.allowable_tilt_mrad) == (17, 770, 1.7)


def test_a_converted_figure_is_shown_to_six_digits_and_kept_with_all(user, spiroid, tmp_path):
    torque_nm = pytest.approx(1844 * 1.3558179483, rel=1e-14)
    texts = [spiroid("set", NAME, "max_torque_nm=1844 lbf·ft").out]
    texts += [spiroid(*command).out for command in (["show", NAME], ["list"], ["compare", NAME], ["history"])]
    texts += [user.get(page, name=NAME).text for page in ("/model", "/model/history")]
    assert [text for text in texts if "2500.13" not in text or "2500.12" in text] == []
    user.get("/jobs", lang="ru")
    form = user.get("/model/edit", name=NAME)
    assert form.fields["max_torque_nm"] == "2500,13"
    user.post(form.url, form.fields | {"mass_kg": "19", "action": "save"})
    assert [value.field for value in api.history(NAME).edits[0].changes[0].values] == ["mass_kg"]
    assert spiroid("show", NAME, "--json").json["max_torque_nm"] == torque_nm
    assert "2500.1282966652" in api.export_file(tmp_path / "a.csv").path.read_text("utf-8")
    assert "2500.1282966652 → 2500.13" in spiroid("set", NAME, "max_torque_nm=2500.13").out


def test_the_history_words_the_keys_and_choices_of_parts_and_refusals_are_russian(user):
    name = api.import_file(PARTS_FILE).changes[0].name
    for lang in ("en", "ru"):
        page = user.get("/model/history", name=name, lang=lang).text
        changes = page.rpartition("spiroid ")[0]  # The footer holds a path.
        assert Words(lang).label("bore_mm") in changes
        assert re.findall(r"[a-z]+_[a-z_]+", changes) == []
    form = user.get("/model/edit", name=name)
    assert (
        "в каталоге нет записи"
        in user.post(f"{form.url}/preview", {"family": "RZA"}).response.json()["faults"]["family"]
    )
    bearing = api.show_model(name).record.parts.bearings_of("worm")[0].name
    for values in ({"position_mm": 5000}, {"kind": "gear"}, {"bore_mm": -1, "note": "x" * 5000}):
        with pytest.raises(CatalogError) as refused:
            api.set_values(name, {f"bearings.{bearing}.{key}": value for key, value in values.items()})
        assert not re.search(r"\b(the|must|not|or|is|nothing|problems)\b", RUSSIAN.message(str(refused.value)))
