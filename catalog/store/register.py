"""The register of issued datasheets. It is only added to: no edit, import or revert takes back what was sent out."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class IssuedSheet:
    serial: int  # one for each designation
    revision: int
    designation: str  # It follows a renaming; `figures` then hold the one that was printed.
    date: datetime.date
    rim_pull_limit_n: float  # for which its handwheel was chosen
    figures: dict[str, Any]

    @property
    def number(self) -> str:
        return f"DS-{self.serial:04d}"

    def filed_under(self, designation: str) -> "IssuedSheet":
        """Return the sheet under another designation. Its figures keep the one that was printed, if that differs."""
        figures = {"designation": self.designation} | self.figures
        if figures["designation"] == designation:
            del figures["designation"]
        return replace(self, designation=designation, figures=figures)


def latest_revisions(sheets: Iterable[IssuedSheet]) -> dict[str, IssuedSheet]:
    """By designation."""
    return {sheet.designation: sheet for sheet in sorted(sheets, key=lambda sheet: sheet.revision)}
