"""The guide shows what its commands print. After a change of wording, `make examples` renews it."""

import re

import pytest
from tutorial import BLOCK, FROM_A_DRAWING, follow

FIGURE = r"\d+(?:\.\d+)?"


def words_and_figures(output):
    """Leaves out the date, the rules of tables, and where lines break and columns stand."""
    text = re.sub(r"\d{4}-\d\d-\d\d|─", "", output)
    return re.sub(FIGURE, "#", text).split(), [float(figure) for figure in re.findall(FIGURE, text)]


def test_the_commands_print_what_is_shown(tmp_path):
    steps = follow(FROM_A_DRAWING, tmp_path)
    assert len(steps) == FROM_A_DRAWING.read_text("utf-8").count("\n$ ")
    for step in steps:
        (words, figures), (shown_words, shown_figures) = map(words_and_figures, (step.printed, step.shown))
        assert (step.status, words) == (0, shown_words), step.command
        # The last digit of a torque may differ on another processor.
        assert figures == pytest.approx(shown_figures, rel=0.005), step.command


def test_the_text_quotes_only_torques_that_are_printed():
    text = FROM_A_DRAWING.read_text("utf-8")
    quoted = set(re.findall(r"(\d+)\s+N·m", BLOCK.sub("", text)))
    assert quoted and quoted <= set(re.findall(r"\d+", " ".join(body for _, body in BLOCK.findall(text))))
