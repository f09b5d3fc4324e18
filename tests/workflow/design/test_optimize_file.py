from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from spiroid.catalog.exchange.model_file import read_model_file, rewrite_model_file
from spiroid.catalog.exchange.resolving import resolve_model
from spiroid.catalog.records import ErrorCaseRecord
from spiroid.catalog.store.catalog import open_catalog
from spiroid.workflow.assessment.models.inputs import rating_inputs
from spiroid.workflow.design.records import optimized_record
from spiroid.workflow.mechanics.spiroid.geometry.gear import Errors, Relief


def test_the_new_model_leaves_the_shared_pair_and_keeps_its_errors_beside_those_of_the_search():
    with open_catalog(None) as catalog:
        source = resolve_model(catalog, "RRZA-S-3500")
    inputs = replace(rating_inputs(source), error_cases=(Errors("given", lead_um=60),))
    gear = replace(inputs.gear, right_relief=Relief(1, 2, 3, 4, 0), left_relief=Relief(5, 6, 7, 8, 9))
    record = optimized_record(source.record, gear, inputs, wp_limit_um=40)
    assert (record.gear.name, record.published_wp_um, record.wp_limit_um) == (None, None, 40)
    assert [(case.name, case.lead_um) for case in record.gear.errors] == [("given", 60), ("measured", 100)]
    assert rating_inputs(replace(source, record=record)).gear == gear


def test_a_stored_case_is_not_lost_to_one_of_the_same_name():
    with open_catalog(None) as catalog:
        source = resolve_model(catalog, "RRZA-S-3500")
    inputs = replace(rating_inputs(source), error_cases=(Errors("measured", lead_um=60),))
    cases = optimized_record(source.record, inputs.gear, inputs, None).gear.errors
    assert [(each.name, each.lead_um, each.origin) for each in cases] == [
        ("measured", 100, "measured"),
        ("measured 2", 60, "given"),
    ]


@pytest.mark.parametrize("name", ["new-gearbox.toml", "gate-valve.toml"])
def test_a_file_keeps_its_comments_units_and_materials_where_nothing_has_changed(tmp_path, name):
    text = (Path(__file__).parents[3] / "examples" / name).read_text("utf-8").replace("= 45\n", '= "4.5 cm"\n', 1)
    text += '\n[[materials]]\nname = "unused"  # for later\n'
    (path := tmp_path / name).write_text(text, "utf-8")
    record = read_model_file(path)[0]
    for heading, depth_um in (("`spiroid optimize` first", 7), ("`spiroid hob` second", 9)):
        errors = (*record.gear.errors, ErrorCaseRecord(name=f"case {depth_um}", lead_um=depth_um))
        right = record.gear.right.replace(toe_relief_um=depth_um)
        record = record.replace(gear=record.gear.replace(right=right, errors=errors))
        rewrite_model_file(record, path, path, heading)
    written = path.read_text("utf-8").splitlines()
    assert read_model_file(path)[0] == record and written[0] == "# `spiroid hob` second" and "first" not in written[1]
    assert [line.partition(" =")[0] for line in (Counter(text.splitlines()) - Counter(written))] == ["toe_relief_um"]
