"""A record's history and its issued datasheets follow it through its names, and are never another record's."""

import pytest

from spiroid.catalog.errors import CatalogError
from spiroid.workflow import api


def summaries(name):
    return [edit.summary for edit in api.history(name).edits]


def register():
    return [(each.designation, each.number, each.revision, each.state) for each in api.issued_datasheets().revisions]


def test_a_history_lacks_the_edits_of_the_model_that_its_gear_pair_is_named_after():
    api.set_values("RZA-S-2000", {"mass_kg": 99})
    api.set_values("RZA-S-2000", {"mass_kg": 98, "hob.name": "H-7"})
    (edit,) = api.history("RRZA-S-3500").edits
    assert [(change.kind, change.name) for change in edit.changes] == [("gear_pair", "RZA-S-2000")]


def test_history_and_undo_follow_a_renamed_model_and_spare_the_one_that_took_its_name():
    first = api.set_values("RS1-60", {"mass_kg": 24})
    api.set_values("RS1-60", {"designation": "B-1"})
    api.set_values("B-1", {"designation": "C-1"})
    assert summaries("B-1") == summaries("C-1") == ["set B-1", "set RS1-60", "set RS1-60"]
    api.set_values("RS1-60", {"mass_kg": 24}, kind="model", new=True)
    assert [change.action for edit in api.history("RS1-60").edits for change in edit.changes] == ["added"]
    api.revert(first.id)
    assert [api.show_model(name).record.mass_kg for name in ("C-1", "RS1-60")] == [22.5, 24]


def test_a_renamed_model_keeps_its_datasheet_whose_next_revision_names_the_change(tmp_path):
    api.customer_datasheet("RS1-60", tmp_path / "a.html")
    renaming = api.set_values("RS1-60", {"designation": "RS1-60A"})
    assert register() == [("RS1-60A", "DS-0001", 1, "outdated")]
    api.revert(renaming.id)
    assert register() == [("RS1-60", "DS-0001", 1, "current")]
    api.set_values("RS1-60", {"designation": "RS1-60A"})
    (second,) = api.customer_datasheet("RS1-60A", tmp_path / "a.html").revisions
    assert (second.number, second.revision) == ("DS-0001", 2)
    assert [(each.figure, each.old, each.new) for each in second.changes] == [("designation", "RS1-60", "RS1-60A")]

    api.set_values("D-1", {"max_torque_nm": 100}, kind="model", new=True)
    api.customer_datasheet("D-1", tmp_path / "a.html")
    api.remove_record("D-1")
    with pytest.raises(CatalogError, match="DS-0002 was issued for another model"):
        api.set_values("RS1-60A", {"designation": "D-1"})
    assert api.show_model("RS1-60A")
