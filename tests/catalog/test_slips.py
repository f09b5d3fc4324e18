"""Figures that are all but surely a slip are never stored without a word."""

import pytest
from sheets import write_csv

from spiroid.catalog.errors import CatalogError
from spiroid.workflow import api

NAME = "RZA-S-2000"


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("peak_torque_nm", "1500", "the peak torque (1500) must not be below the maximum (2000)"),
        ("max_torque_nm", "250.000", "'250.000' may mean 250000 or 250 N·m"),
        ("center_distance_mm", "2.5", "a centre distance of 2.5 mm"),
        ("center_distance_mm", "12", "a wheel of 175 mm is far too large"),
        ("wp_limit_um", "0.03", "from 1 to 200 µm, not 0.03 µm"),
    ],
)
def test_set_and_import_warn_of_a_slip_once(key, text, said, tmp_path):
    sheet = write_csv(tmp_path / "a.csv", [["designation", key], [NAME, text]])
    for edit in (api.import_file(sheet, dry_run=True), api.set_values(NAME, {key: text})):
        assert [each for each in edit.warnings if said in each] != []
    assert api.set_values(NAME, {"mass_kg": 20, "hob.name": "H-7"}).warnings == ()


def test_fractions_of_an_inch_are_read_and_other_pairs_of_figures_are_not(tmp_path):
    def stored_mm(text):
        return api.set_values(NAME, {"handwheel_diameter_mm": text}, dry_run=True).changes[0].values[0].new

    assert [stored_mm(text) for text in ("7 1/4 in", '7-1/4"', "7¼ дюйма", "Ø7 1/4in")] == [184.15] * 4
    assert stored_mm("15/16 in") == 23.8125
    for text in ("7 1/4", "7 1/4 mm", "71/4 in", "7 5/4 in", "7 1/3 in", "2/4 in"):
        with pytest.raises(CatalogError):
            stored_mm(text)
    with pytest.raises(CatalogError, match="cannot be given in in"):
        api.set_values(NAME, {"mass_kg": "7 1/4 in"})
    api.import_file(write_csv(tmp_path / "a.csv", [["Model", "Handwheel diameter (in)"], [NAME, "7 1/4"]]))
    assert api.show_model(NAME).record.handwheel_diameter_mm == 184.15
