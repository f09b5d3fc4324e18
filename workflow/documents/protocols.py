"""The three protocols: of a calculation, of a bench test, and the blank form for one."""

from pathlib import Path

from spiroid.workflow.documents import rating_figures
from spiroid.workflow.documents.model_page import model_page
from spiroid.workflow.documents.output import Output
from spiroid.workflow.documents.phrases import Phrases
from spiroid.workflow.documents.render import write_document
from spiroid.workflow.documents.subject import Subject
from spiroid.workflow.documents.words import Words
from spiroid.workflow.mechanics.spiroid.evidence import Evidence


def write_calculation(output: Output, subject: Subject, evidence: Evidence, number: str | None) -> Path:
    words, rating = Words(output.lang, "protocol"), subject.rating
    assert rating, "only a rated model has evidence"
    context = {
        "evidence": evidence,
        "number": number,
        "maps": [rating_figures.flank_maps(words, distribution) for distribution in evidence.distributions],
        "tooth_torques": rating_figures.tooth_torques(words, evidence),
        "run_in": rating_figures.run_in_history(words, evidence, rating.wp_limit_um),
        "wp_against_torque": rating_figures.wp_against_torque(words, evidence, rating),
    }
    return _write(output, words, "calculation", subject, context, {"evidence": evidence})


def _write(
    output: Output, words: Words, kind: str, subject: Subject, context: dict[str, object], data: dict[str, object]
) -> Path:
    shared = {"page": model_page(words, subject), "say": Phrases(words)}
    attached = {"document": f"{kind}-protocol", **vars(subject), **data}
    return write_document(output, words, f"{kind}_protocol.html", shared | context, attached)
