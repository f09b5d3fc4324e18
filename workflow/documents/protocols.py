"""`protocol` writes the protocol of a calculation or of a stored bench test, or a blank form for such a test."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, get_args

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...catalog.exchange.resolving import resolve_model, resolve_record
from ...catalog.files import write_atomically
from ...catalog.names import NameIndex
from ...catalog.store.catalog import open_catalog
from ...catalog.type_tests import TypeTestRecord
from ..assessment.models.drive_train import DriveTrain, drive_train, measured_efficiencies
from ..errors import InputError
from ..mechanics.spiroid.geometry.gear import Flank
from ..mechanics.spiroid.rating.load_case import Progress
from ..mechanics.spiroid.rating.load_details import load_details
from ..presenting import rating_figures
from ..presenting.figures import ACCENT, DASHES, HALF_WIDTH_MM, INK, PAGE_WIDTH_MM, new_figure, svg_figure
from ..presenting.output import (
    REPORTS_FOLDER,
    SUFFIXES,
    Output,
    file_name,
    output_for,
    prepare_output,
    require_language,
    require_writable,
)
from ..presenting.part_phrases import PartPhrases
from ..presenting.phrases import finding_text
from ..presenting.render import write_document
from ..presenting.subject import Subject
from ..presenting.words import N_, Words
from ..running.parallel import run_unordered
from ..running.ratings.rate import RatedModel
from ..running.ratings.rate_all import NotRated, rate_all
from . import part_figures
from .bench_workbook import bench_workbook, planned_values
from .gathering import Documents, Written, gather_subject, in_order, written
from .load_cycle import declared_cycle, life_chart, load_cycle_chart, tested_cycle
from .model_page import model_page

# Flank -> the legend of its readings and of its calculated value, and their look.
_SERIES = {
    Flank.RIGHT: (N_("opening, measured"), N_("opening, calculated for the mesh"), ACCENT, "o", DASHES[1]),
    Flank.LEFT: (N_("closing, measured"), N_("closing, calculated for the mesh"), INK, "s", DASHES[3]),
}


def cycles_of(test: TypeTestRecord) -> tuple[int, ...]:
    """Return the cycles at which the running readings were taken, if the record gives one for every reading."""
    counts = {len(series) for series in (test.efficiency_right_running, test.efficiency_left_running) if series}
    return test.efficiency_read_at_cycles if counts == {len(test.efficiency_read_at_cycles)} else ()


def efficiency_chart(words: Words, test: TypeTestRecord, train: DriveTrain) -> str | None:
    return _chart(words, test, train) if any(measured_efficiencies(test, flank) for flank in Flank) else None


@svg_figure
def _chart(words: Words, test: TypeTestRecord, train: DriveTrain) -> Figure:
    titles = {"running": words.text("Running"), "static": words.text("Static")}
    read = [state for state in titles if any(getattr(test, f"efficiency_{flank}_{state}") for flank in Flank)]
    widths = [2 if state == "running" and cycles_of(test) else 1 for state in read]
    height_mm = 70 if any(len(measured_efficiencies(test, flank)) > 2 for flank in Flank) else 52
    figure, panels = new_figure(words, PAGE_WIDTH_MM, height_mm, columns=len(read), sharey=True, width_ratios=widths)
    for axes, state in zip(panels, read, strict=True):
        _panel(words, axes, test, train, state)
        axes.set_title(titles[state])
    highest = max(axes.dataLim.y1 for axes in panels)
    panels[0].set(ylabel=words.text("Efficiency"), ylim=(0, 1.2 * highest))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _panel(words: Words, axes: Axes, test: TypeTestRecord, train: DriveTrain, state: str) -> None:
    cycles, count = cycles_of(test) if state == "running" else (), 1
    for stroke in (train.opening, train.closing):
        measured, calculated, colour, marker, dash = _SERIES[stroke.flank]
        readings = getattr(test, f"efficiency_{stroke.flank}_{state}")
        places, count = cycles[: len(readings)] or range(1, len(readings) + 1), max(count, len(readings))
        style = "-" if cycles else "none"
        axes.plot(places, readings, color=colour, marker=marker, linestyle=style, label=words.text(measured))
        for known in stroke.efficiencies:
            if known.source == "mesh":
                axes.axhline(known.value, color=colour, linestyle=dash, linewidth=0.8, label=words.text(calculated))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_xlabel(words.text("Cycles") if cycles else words.text("Reading no."))
    if not cycles:
        axes.set_xlim(0.5, count + 0.5)


Kind = Literal["calculation", "bench", "blank"]
MAX_NUMBER_LENGTH = 40


def write_calculation_protocol(rated: RatedModel, output: Output, tests: Sequence[TypeTestRecord]) -> Path:
    """Write the protocol of a finished rating. The model's `tests` name its parts and give the bench's efficiency."""
    model, rating = rated.model, rated.rating
    train = drive_train(model, rating, tests)
    subject = Subject(rating.designation, model, rated.inputs, rating, None, train, in_order(tests), {})
    return _write(output, "calculation", subject, None).path


def protocol(
    model: str | Path,
    path: Path | str | None = None,
    *,
    kind: Kind = "calculation",
    number: str | None = None,
    estimate: bool = False,
    lang: str = "en",
    company: Path | None = None,
    templates: Path | None = None,
    progress: Progress | None = None,
    db: Path | None = None,
) -> Documents:
    """Write a protocol. Its `kind` is calculation, bench (of a stored type test) or blank (a form for one).

    `number` is printed on a calculation or a blank form; for a bench protocol it picks the test, else the latest.
    A blank form whose `path` ends in .xlsx is a workbook, which `import_file` reads once it is filled in.
    `path`, `estimate`, `lang`, `company` and `templates` are those of `datasheet`.

    Returns one document, with its `path` and the verdict on the model.

    >>> form = api.protocol("RZAM-S-500", "form.html", kind="blank", number="T-17").documents[0]
    >>> form.path.name, form.kind
    ('form.html', 'blank')
    """
    _require_kind(kind)
    if estimate and kind != "calculation":
        raise InputError("only a calculation protocol can be an estimate")
    if kind != "bench" and number is not None and not (0 < len(number) <= MAX_NUMBER_LENGTH and number.isprintable()):
        raise InputError("a protocol's number must be one line of 1 to {most} characters", most=MAX_NUMBER_LENGTH)
    with open_catalog(db) as catalog:
        resolved = resolve_model(catalog, model)
        name = designation = resolved.record.designation
        if kind == "bench":
            number = _test_number(designation, [] if resolved.from_file else catalog.type_tests(designation), number)
            name = _bench_name(designation, number, catalog.type_tests())
        if kind == "blank" and path and Path(path).suffix.lower() == ".xlsx":
            require_language(str(lang))
            require_writable(Path(path))
            subject = gather_subject(catalog, resolved, progress=progress)
            write_atomically(Path(path), bench_workbook(resolved, number, Words(str(lang), "protocol")))
            return Documents((written(Path(path), kind, subject),))
        output = output_for(path, name, kind, lang, company, templates)
        subject = gather_subject(catalog, resolved, estimate=estimate, progress=progress)
    if kind == "calculation" and subject.rating is None:
        raise InputError("{designation}: {error}", designation=designation, error=subject.not_rated_because)
    return Documents((_write(output, kind, subject, number),))


def all_protocols(
    folder: Path | str | None = None,
    *,
    kind: Kind = "calculation",
    html: bool = False,
    lang: str = "en",
    company: Path | None = None,
    templates: Path | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    db: Path | None = None,
) -> Documents:
    """Write a protocol for each rateable model, for each stored test or, of blank forms, for each model.

    They go into `folder` (default: reports/) as PDF or, with `html`, as HTML. `kind`, `lang`, `company` and `templates`
    are those of `protocol`.

    Returns the `documents`, and the models that were `skipped` with the reason for each.

    >>> result = api.all_protocols("protocols", kind="bench", html=True)
    >>> "RZAM-S-2500-35-PTI-04-13-bench-en.html" in [document.path.name for document in result.documents]
    True
    """
    _require_kind(kind)
    folder, suffix = Path(folder or REPORTS_FOLDER), ".html" if html else ".pdf"
    if folder.suffix.lower() in SUFFIXES:
        raise InputError("each protocol is a file of its own, so {folder} must be a folder", folder=folder)
    shared = prepare_output(folder / f"protocol{suffix}", lang, company=company, templates=templates)
    if kind != "bench":
        rate_all(workers=workers, progress=progress, db=db)  # on every core; the ratings are stored
    with open_catalog(db) as catalog:
        tests = catalog.type_tests()
        tested = {test.model for test in tests}
        records = [record for record in catalog.models() if kind != "bench" or record.designation in tested]
        subjects = [gather_subject(catalog, resolve_record(catalog, record)) for record in records]
    tasks: dict[str, tuple[Output, Kind, Subject, str | None]] = {}
    skipped = []
    for subject in subjects:
        if kind == "calculation" and subject.not_rated_because:
            skipped.append(NotRated(subject.designation, subject.not_rated_because))
            continue
        for number in [test.protocol for test in subject.type_tests] if kind == "bench" else [None]:
            stem = _bench_name(subject.designation, number, tests) if number else subject.designation
            name = file_name(stem, kind, shared.lang, suffix)
            require_writable(folder / name)
            tasks[name] = (replace(shared, path=folder / name), kind, subject, number)
    finished = {}
    for name, document in run_unordered(_write, tasks, workers):
        finished[name] = document
        if progress:
            progress(len(finished), len(tasks))
    return Documents(tuple(finished[name] for name in tasks), tuple(skipped))


def _require_kind(kind: str) -> None:
    if kind not in get_args(Kind):
        raise InputError("kind must be calculation or bench or blank, not {kind!r}", kind=kind)


def _bench_name(designation: str, number: str, tests: Sequence[TypeTestRecord]) -> str:
    """Name a bench protocol's file. Test 1-2 of model A and test 2 of model A-1 must not share a file."""
    joined = f"{designation}-{number}"
    alike = sum(f"{test.model}-{test.protocol}".casefold() == joined.casefold() for test in tests)
    return joined if alike == 1 else f"{designation}\n{number}"


def _test_number(model: str, tests: Sequence[TypeTestRecord], wanted: str | None) -> str:
    """Return the number of the `wanted` test as the catalog spells it, or else that of the latest."""
    numbers = [test.protocol for test in in_order(tests)]
    if not numbers:
        raise InputError("{model} has no stored type test; `protocol --blank` gives a form for one", model=model)
    if found := numbers[-1] if wanted is None else NameIndex(numbers).find(wanted):
        return found
    known = ", ".join(numbers)
    raise InputError("{model} has no type test {wanted!r}; it has: {known}", model=model, wanted=wanted, known=known)


def _write(output: Output, kind: Kind, subject: Subject, number: str | None) -> Written:
    words = Words(output.lang, "protocol")
    context = {"page": model_page(words, subject), **_CONTEXTS[kind](words, subject, number)}
    results: dict[str, object] = {key: context[key] for key in ("evidence", "test") if key in context}
    data: dict[str, object] = {"document": f"{kind}-protocol", **vars(subject), **results}
    return written(write_document(output, words, f"{kind}_protocol.html", context, data), kind, subject)


def _calculation_context(words: Words, subject: Subject, number: str | None) -> dict[str, object]:
    inputs, rating = subject.inputs, subject.rating
    assert inputs and rating, "the callers refuse a model that is not rated"
    limits_nm = {"allowable_nm": rating.allowable_torque_nm, "contact_nm": rating.contact_limit_nm}
    # The maps show what the mesh carries, which friction in the wheel's supports raises.
    carried_nm = max((each.mesh_torque_nm or 0 for each in rating.checks if each.duty == "max"), default=0)
    duty = replace(inputs.duty, max_torque_nm=carried_nm or rating.max_torque_nm)
    details = load_details(inputs.gear, rating.error_cases, duty, inputs.settings, **limits_nm)
    parts, life = inputs.parts if inputs.parts and inputs.parts.shaft else None, rating.life
    return {
        "evidence": details,  # the name by which released templates and attached data know the load details
        "number": number,
        "maps": [rating_figures.flank_maps(words, distribution) for distribution in details.distributions],
        "tooth_torques": rating_figures.tooth_torques(words, details),
        "run_in": rating_figures.run_in_history(words, details, rating.wp_limit_um),
        "wp_against_torque": rating_figures.wp_against_torque(words, details, rating),
        "life_chart": life_chart(words, life, PAGE_WIDTH_MM, 52) if life and any(n for _, n in life.curve) else None,
        "say_part": PartPhrases(words),
        "part_limits": part_figures.limit_bars(words, rating) if rating.parts else None,
        "shaft_diagrams": parts and part_figures.shaft_diagrams(words, rating, parts, inputs.gear.geometry),
    }


def _bench_context(words: Words, subject: Subject, number: str | None) -> dict[str, object]:
    test = next(test for test in subject.type_tests if test.protocol == number)
    cycle = tested_cycle(test)
    return {
        "test": test,
        "number": words.recorded(test.protocol),
        "cycles": cycles_of(test),
        "findings": [(found, finding_text(found, words.lang)) for found in subject.test_findings[test.protocol]],
        "efficiency_chart": efficiency_chart(words, test, subject.drive_train),
        "cycle_chart": cycle and load_cycle_chart(words, cycle, PAGE_WIDTH_MM, 36),
    }


def _blank_context(words: Words, subject: Subject, number: str | None) -> dict[str, object]:
    cycle = declared_cycle(subject)
    chart = cycle and load_cycle_chart(words, cycle, HALF_WIDTH_MM, 38)
    return {"number": number, "cycle_chart": chart, "planned": planned_values(subject.model)}


_CONTEXTS = {"calculation": _calculation_context, "bench": _bench_context, "blank": _blank_context}
