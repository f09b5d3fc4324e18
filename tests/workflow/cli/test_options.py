import pytest
import typer
from typer.main import get_command

from spiroid.workflow.cli.app import app
from spiroid.workflow.cli.common.options import parse_number
from spiroid.workflow.cli.common.solver_options import parse_errors, parse_facets, parse_roughness, parse_tolerance
from spiroid.workflow.mechanics.spiroid.geometry.gear import Member


@pytest.mark.parametrize(("text", "number"), [("2,5", 2.5), ("2.5", 2.5), ("2 800", 2800), ("−120", -120)])
def test_numbers_are_read_as_engineers_write_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["nan", "inf", "-inf", "1e999", "", "12 N·m", "1,2,3", "12*"])
def test_what_is_not_a_finite_number_is_refused(text):
    with pytest.raises(typer.BadParameter):
        parse_number(text)


def option_value(command, name, text):
    found = get_command(app)
    for word in command.split():
        found = found.get_command(None, word)
    option = next(option for option in found.params if name in option.opts)
    assert "with a unit" in option.help
    return found.make_context(command, [name, text], resilient_parsing=True).params[option.name]


@pytest.mark.parametrize(
    ("command", "name", "text", "value"),
    [
        ("check", "--torque", "885 lbf-ft", 885 * 0.45359237 * 9.80665 * 0.3048),
        ("contact", "--peak", "12kNm", 12000),
        ("rate", "--wp-limit", "0,02 мм", 20),
        ("select", "--max-rim-pull", "36kgf", 36 * 9.80665),
        ("datasheet", "--rim-pull", "0.3kN", 300),
        ("size", "--bore", "2in", 50.8),
        ("size", "--module", "2,748", 2.748),
        ("size", "--left-angle", "28°30'", 28.5),
        ("optimize", "--max-transmission-error", "0.03mm", 30),
        ("stage cylindrical", "--life", "90min", 1.5),
        ("stage cylindrical", "--modules", "0.05/0.1 in", (1.27, 2.54)),
        ("stage planetary", "--sun-angles", "18°-26°", (18, 26)),
    ],
)
def test_an_option_takes_any_unit_of_its_quantity(command, name, text, value):
    assert option_value(command, name, text) == pytest.approx(value)


def test_the_parts_of_an_option_take_units():
    assert parse_errors(["lead=0.12mm"]) == {"lead": 120}
    assert parse_facets("0.1:0.04 mm", Member.WHEEL).heights_um == (100, 40)
    assert parse_roughness("0.0049mm/290um") == parse_roughness("4.9/0.29")
    assert parse_tolerance("lead=-0.02..0.1mm") == parse_tolerance("lead=-20..100")


@pytest.mark.parametrize("command", ["check X", "contact X", "study X", "select", "size", "stage cylindrical"])
def test_a_torque_that_may_be_thousands_is_refused_with_both_readings(spiroid, command):
    outcome = spiroid(*command.split(), "--torque", "12,000")
    assert outcome.status == 2 and "may mean 12000 or 12 N·m" in outcome.err


def test_a_mark_that_may_as_well_group_thousands_is_reported(capsys):
    texts = ("400.000", "450,125", "450.125")
    assert [option_value("check", "--torque", text) for text in texts] == [400, 450.125, 450.125]
    assert capsys.readouterr().err.splitlines() == [
        "Warning: '400.000' may mean 400000 or 400 N·m, and was read as the smaller",
        "Warning: '450,125' may mean 450125 or 450.125 N·m, and was read as the smaller",
    ]


def test_an_unknown_command_is_bad_input(spiroid):
    outcome = spiroid("frobnicate")
    assert outcome.status == 2
    assert "frobnicate" in outcome.err
