"""The tutorial shows what its commands print. After a change of wording, `make examples` renews it."""

import re

import pytest
from documents import read_document
from tutorial import TUTORIAL, follow


def labels(output):
    """The first word of each line that is no warning. The design itself may differ on another processor."""
    return [word for word in re.findall(r"^\S+", output, re.M) if word != "Warning:"]


def wheel_mm(output):
    return float(re.search(r"a wheel of (\d+) mm", output)[1])


def test_the_commands_lead_from_the_request_to_the_papers_and_no_file_is_edited(tmp_path):
    text = TUTORIAL.read_text("utf-8")
    steps = follow(TUTORIAL, tmp_path)
    assert len(steps) == text.count("\n$ ") and "```toml" not in text
    for step in steps:
        assert (step.status, labels(step.printed)) == (0, labels(step.shown)), step.command
    assert wheel_mm(steps[0].printed) == pytest.approx(wheel_mm(steps[0].shown), rel=0.05)
    assert {path.name for path in (tmp_path / "papers").iterdir()} == set(re.findall(r"`(RZA-S-3200[-.].+?)`", text))

    rating = read_document(tmp_path / "papers" / "RZA-S-3200-calculation-en.pdf").data["rating"]
    assert rating["verdict"] == "passes" and 1.05 * 3200 <= rating["rated_torque_nm"] <= 1.15 * 3200
    sheet = read_document(tmp_path / "papers" / "RZA-S-3200-setting-sheet-en.pdf")
    assert sheet.data["hob"]["rating"]["input_hash"] == rating["input_hash"] and "to be confirmed" in sheet.text
    customer = read_document(tmp_path / "reports" / "RZA-S-3200-customer-en.pdf")
    assert "still to be confirmed: inner bearing" in steps[-1].printed and "confirmed" not in customer.text
    assert "3200" in customer.text and "on request" in customer.text
