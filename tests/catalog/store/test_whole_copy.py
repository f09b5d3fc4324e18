"""`export` to .sqlite, and `import` of that file."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from releases import RELEASES

from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow import api

EXPORT = Path("всё.sqlite")


@pytest.fixture(autouse=True)
def worked_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("spiroid.workflow.documents.gathering._rated_or_reason", lambda *_: "not in this test")


@pytest.fixture
def exported():
    api.set_values("RS1-60", {"mass_kg": 23, "note": "взвешен"})
    api.remove_record("RRZA-S-48000")
    with open_catalog() as catalog:
        catalog.save_rating("RZA-S-4000", "hash", "an old solver", {"a": 1}, {"b": 2})
    issue("RS1-60")
    return api.export_file(EXPORT)


def issue(model, db=None):
    return api.customer_datasheet(model, "sheet.html", db=db).revisions[0]


def register(db=None):
    return [(each.number, each.revision, each.designation) for each in api.issued_datasheets(db=db).revisions]


def rows(path):
    with closing(sqlite3.connect(path)) as connection:
        tables = [name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        return {name: connection.execute(f'SELECT * FROM "{name}"').fetchall() for name in tables}


def test_a_new_catalog_gets_every_row_of_every_table(spiroid, exported, own_database):
    assert (exported.left_out, exported.counts["edits"], exported.counts["issued_sheets"]) == ((), 2, 1)
    before = EXPORT.read_bytes()
    outcome = spiroid("--db", "new.sqlite", "import", EXPORT)
    assert outcome.status == 0 and "Restored" in outcome.out and "issued elsewhere since" in outcome.err
    restored = rows("new.sqlite")
    assert restored == rows(own_database) and all(restored[name] for name in ("edit", "rating", "issued_sheet"))
    assert EXPORT.read_bytes() == before
    api.revert(2, db=Path("new.sqlite"))
    assert api.show_model("RRZA-S-48000", db=Path("new.sqlite"))
    assert issue("RZA-S-2000", Path("new.sqlite")).number == "DS-0002"


def test_the_other_formats_say_what_they_leave_out(spiroid):
    assert "leaves out the history, the ratings and the register" in spiroid("export", "a.xlsx").out
    assert spiroid("export", "a.toml", "--model", "RS1-60", "--json").json["left_out"] == [
        "history",
        "ratings",
        "register",
    ]
    assert "leaves out" not in spiroid("export", EXPORT).out


def test_a_catalog_with_a_past_is_replaced_only_when_asked_and_is_kept(spiroid, exported, own_database):
    api.set_values("RS1-60", {"mass_kg": 24})
    before = rows(own_database)
    assert "give --replace" in spiroid("import", EXPORT).err
    assert "mass_kg: 24 → 23" in spiroid("import", EXPORT, "--replace", "--dry-run").out
    assert rows(own_database) == before
    outcome = spiroid("import", EXPORT, "--replace")
    [backup] = Path().glob("*.bak")
    assert backup.name in outcome.err and rows(backup) == before
    assert [edit.id for edit in api.history().edits] == [2, 1]
    assert api.set_values("RS1-60", {"mass_kg": 25}).id > 3
    assert spiroid("import", backup, "--replace").status == 0 and rows(own_database)["model"] == before["model"]


def test_going_back_frees_no_number_and_no_revision(exported):
    api.set_values("RS1-60", {"designation": "RS1-61", "mass_kg": 24})
    issue("RS1-61")
    issue("RZA-S-2000")
    assert "DS-0001, DS-0002" in api.import_file(EXPORT, replace=True).warnings[0]
    assert register() == [("DS-0001", 1, "RS1-60"), ("DS-0001", 2, "RS1-60"), ("DS-0002", 1, "RZA-S-2000")]
    assert (issue("RS1-60").revision, issue("RZA-S-4000").number) == (3, "DS-0003")


def test_a_register_that_gave_a_number_to_another_model_is_not_merged(spiroid, exported):
    issue("RZA-S-2000", other := Path("other.sqlite"))
    outcome = spiroid("--db", other, "import", EXPORT, "--replace")
    assert (outcome.status, "contradicts this catalog's DS-0001" in outcome.err) == (2, True)
    assert register(other) == [("DS-0001", 1, "RZA-S-2000")]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_the_catalog_of_any_release_is_restored(release, own_database):
    for name in ("old.sqlite", "opened.sqlite"):
        shutil.copy(release / "catalog.sqlite", name)
    api.import_file("old.sqlite")
    api.list_models(db=Path("opened.sqlite"))
    with open_catalog() as restored, open_catalog(Path("opened.sqlite")) as opened:
        assert restored.models() == opened.models() and restored.history() == opened.history()
        assert restored.issued_sheets() == opened.issued_sheets() and restored.all_ratings() == opened.all_ratings()


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:50_000], lambda data: data[:20_000] + bytes(9000) + data[29_000:]]
)
def test_a_damaged_export_changes_nothing(spiroid, exported, own_database, damage):
    before = rows(own_database)
    EXPORT.write_bytes(damage(EXPORT.read_bytes()))
    outcome = spiroid("import", EXPORT, "--replace")
    assert (outcome.status, EXPORT.name in outcome.err, rows(own_database)) == (2, True, before)


def test_an_export_replaces_an_earlier_one_but_no_catalog_in_use(spiroid, exported):
    assert spiroid("export", EXPORT).status == 0
    issue("RZA-S-2000", EXPORT)
    assert "has been worked in" in spiroid("export", EXPORT).err and len(register(EXPORT)) == 2
    assert "takes the whole catalog" in spiroid("export", "part.sqlite", "--model", "RS1-60").err
    assert "own database" in spiroid("import", "catalog.sqlite", "--replace").err
    assert spiroid("import", "none.sqlite").status == 2 and not Path("none.sqlite").exists()


def test_drawings_are_named_since_they_are_not_in_it():
    api.set_values("RS1-60", {"installation_drawing": "drawings/rs1.png"})
    assert "drawings/rs1.png" in api.export_file(EXPORT).warnings[0]
