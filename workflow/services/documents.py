"""`datasheet` and `protocol`."""

from collections.abc import Sequence
from pathlib import Path

from spiroid.catalog.evidence import TypeTestRecord
from spiroid.workflow.documents.output import prepare_output
from spiroid.workflow.documents.protocols import write_calculation
from spiroid.workflow.documents.subject import Subject
from spiroid.workflow.mechanics.spiroid.evidence import gather_evidence
from spiroid.workflow.services.drive_train import drive_train
from spiroid.workflow.services.rating import RatedModel


def write_calculation_protocol(
    rated: RatedModel,
    path: Path | str,
    lang: str = "en",
    *,
    tests: Sequence[TypeTestRecord] = (),
    company: Path | None = None,
    templates: Path | None = None,
) -> Path:
    """The model's `tests` name the parts that the calculation leaves out, and give the efficiency on the bench."""
    output = prepare_output(path, lang, company=company, templates=templates)
    train = drive_train(rated.model, rated.rating, tests)
    subject = Subject(rated.rating.designation, rated.model, rated.inputs, rated.rating, None, train, tuple(tests))
    return write_calculation(
        output, subject, gather_evidence(rated.inputs.gear, rated.rating, rated.inputs.settings), None
    )
