"""The files of a study, by their suffix. Each is checked before the run and written after it."""

import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ...catalog.files import write_atomically
from ...templates.messages import Note
from ..assessment.cautions import reservations
from ..errors import InputError
from ..mechanics.spiroid.geometry.gear import ERROR_KINDS
from ..plain_data import to_plain
from ..presenting.output import SUFFIXES, Output, prepare_output, require_ending
from ..presenting.words import Words
from .ratings import KIND_TITLES
from .service import Study
from .tables import LAWS, LIMITS, StudyTables


def prepare_study_file(
    path: Path,
    lang: str = "en",
    *,
    company: Path | None = None,
    templates: Path | None = None,
    sets_file: Path | None = None,
) -> Callable[[Study], object]:
    """Return the function that writes the file. `sets_file` is the study's input, which must not be overwritten."""
    suffix = path.suffix.lower()
    if suffix in SUFFIXES:
        output = prepare_output(path, lang, company=company, templates=templates)
        return lambda study: write_study_report(study, output)
    require_ending(path, (".xlsx", ".json", *SUFFIXES))
    if sets_file and path.resolve() == sets_file.resolve():
        raise InputError("cannot write {path}: it holds the error sets", path=path)
    if suffix == ".json":
        return lambda study: write_atomically(path, json.dumps(to_plain(study), indent=2).encode())
    from .workbook import study_workbook

    return lambda study: write_atomically(path, study_workbook(study))


def write_study_report(study: Study, output: Output) -> Path:
    from ..presenting.render import write_document
    from . import figures  # Jinja and matplotlib are slow to load, and most studies write no report.

    tables = StudyTables(words := Words(output.lang, "study"), study)
    sensitivity, relief, run, torque_nm = study.sensitivity, study.relief, study.monte_carlo, study.max_torque_nm
    charted = sensitivity and sensitivity.errors and sensitivity.exact.rating

    def worded(note: Note) -> str:
        named = {"name": tables.set_name(str(note.values["name"]))} if "name" in note.values else {}
        return words.note(replace(note, values=note.values | named))

    context = {
        "study": study,
        "study_tables": tables,
        "name": words.designation(study.designation, study.model.family),
        "assumptions": list(map(worded, study.assumptions)),
        "warnings": list(map(worded, reservations(study.warnings))),
        "sensitivity_chart": sensitivity and charted and figures.sensitivity_chart(words, sensitivity, torque_nm),
        "relief_chart": relief and relief.highest_torque_nm and figures.relief_chart(words, relief, torque_nm),
        "wp_histograms": run and figures.wp_histograms(words, run),
        # Users' templates may lay out the tables themselves, with these three.
        "error_kinds": ERROR_KINDS,
        "set_name": tables.set_name,
        "terms": {key: words.text(title) for key, title in (KIND_TITLES | LAWS | LIMITS).items()}
        | {each.name: words.check(each.criterion, each.duty) for each in (run.checks if run else ())},
    }
    return write_document(output, words, "study.html", context, data={"model": study.model.record, "study": study})
