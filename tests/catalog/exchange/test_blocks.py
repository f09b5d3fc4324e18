"""Sheets with several tables, and with lines that are no records."""

import pytest
from sheets import merged_file, write_csv, write_xlsx

from spiroid.catalog.kinds import MATERIAL, MODEL

LAYOUTS = {
    "one under another, in other units": [
        ["Model", "Max torque, N·m"],
        ["A-1", 100],
        [],
        ["Model", "Max torque, kN·m", "Mass, kg"],
        ["A-2", 2, 18],
    ],
    "side by side": [["Model", "Max torque, N·m", None, "Model", "Max torque, kN·m"], ["A-1", 100, None, "A-2", 2]],
    "columns continued below": [
        ["Параметр", "A-1"],
        ["Наибольший момент, Н·м", 100],
        ["Параметр", "A-2"],
        ["Наибольший момент, кН·м", 2],
    ],
    "columns continued below an empty corner": [
        [None, "A-1"],
        ["Max torque, N·m", 100],
        [],
        [None, "A-2"],
        ["Max torque, kN·m", 2],
    ],
    "units after the values": [["Parameter", "A-1", "A-2", "Unit"], ["Max torque", 0.1, 2, "kN·m"]],
    "names under a caption of values": [
        ["Наименование параметра", "Значение для типоразмера"],
        [None, "A-1", "A-2"],
        ["Момент, Н·м:"],
        ["наибольший", 100, 2000],
        ["пиковый", 200, 4000],
    ],
    "remarks beside the columns": [["Parameter", "A-1", "A-2", "Note"], ["Max torque, N·m", 100, 2000, "to check"]],
    "signed": [["Model", "Max torque, N·m"], ["A-1", 100], ["A-2", 2000], [], ["Проверил:", "гл. конструктор"]],
}


@pytest.mark.parametrize("rows", LAYOUTS.values(), ids=LAYOUTS)
def test_each_model_gets_its_own_value(tmp_path, rows):
    for path in write_csv(tmp_path / "a.csv", rows), write_xlsx(tmp_path / "a.xlsx", {"S": rows}):
        contents, result = merged_file(path)
        assert result.problems == []
        assert {name: contents.model(name).max_torque_nm for name in result.names[MODEL]} == {"A-1": 100, "A-2": 2000}


def test_one_model_as_parameters_and_values(tmp_path):
    rows = [["Параметр", "Значение"], ["Обозначение", "A-1"], ["Материал", "Сталь 40Х ГОСТ 4543-2016"]]
    contents, result = merged_file(write_csv(tmp_path / "a.csv", rows))
    assert (result.problems, result.warnings, contents.model("A-1").gear.material) == ([], [], "40X")


def test_a_table_of_another_kind_keeps_the_names_of_its_cells(tmp_path):
    rows = [["Model", "Material"], ["A-1", "20X"], [], [None, "Steel grade", "Yield, MPa"], [None, "20X", 600]]
    contents, result = merged_file(write_csv(tmp_path / "a.csv", [*rows, [None, "45", "high"]]))
    assert contents.get(MATERIAL, contents.model("A-1").gear.material).yield_strength_mpa == 600
    assert result.problems == ["C6 (Yield, MPa): 'high' is not a number"]


def test_figures_above_the_table_are_reported(tmp_path):
    result = merged_file(write_csv(tmp_path / "a.csv", [["A-0", 1, 2], ["Model", "Mass, kg"], ["A-1", 2]]))[1]
    assert result.warnings == ["the part from A1 has no table with known headings and was not imported"]


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ([["Torques in kN·m"], ["Model", "Max torque"], ["A-1", 2]], "B2: 'Max torque' names no unit, and the title"),
        ([["Model", "Mass, kg"], ["RZA-S-2000, RZA-S-4000", 2]], "A2: the cell names several models"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, rows, problem):
    assert merged_file(write_csv(tmp_path / "a.csv", rows))[1].problems[0].startswith(problem)
