"""`datasheet` writes the datasheet of one model, or a book of a family or of the whole catalog."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter
from matplotlib.transforms import Bbox

from ...catalog.exchange.resolving import resolve_model, resolve_record
from ...catalog.kinds import FAMILY
from ...catalog.records import FamilyRecord, ModelRecord
from ...catalog.store.catalog import Catalog, open_catalog
from ..assessment.models.drive_train import RIM_PULL_LIMIT_N, require_rim_pull_limit
from ..errors import InputError
from ..mechanics.spiroid.rating.load_case import Progress
from ..presenting.figures import HALF_WIDTH_MM, MARKERS, PAGE_WIDTH_MM, localise, new_figure, svg_figure
from ..presenting.output import Output, output_for
from ..presenting.render import write_document
from ..presenting.subject import Subject
from ..presenting.words import Words
from ..running.ratings.rate_all import rate_all
from .gathering import Documents, gather_subject, written
from .load_cycle import DrawnCycle, declared_cycle, load_cycle_chart, tested_cycle
from .model_page import ModelPage, model_page

MAX_LABELLED_POINTS = 30


@dataclass(frozen=True)
class Datasheet(ModelPage):
    cycle: DrawnCycle | None
    cycle_chart: str | None
    anchor: str


@dataclass(frozen=True)
class Chapter:
    """The models of one family, by rising torque."""

    family: FamilyRecord | None
    title: str
    sheets: list[Datasheet]


def write_datasheet(output: Output, subject: Subject) -> Path:
    words = Words(output.lang, "datasheet")
    context = {"page": _datasheet(words, subject, "model")}
    return write_document(output, words, "datasheet.html", context, {"document": "datasheet", **vars(subject)})


def write_book(output: Output, subjects: Sequence[Subject]) -> Path:
    words = Words(output.lang, "datasheet")
    chapters: dict[FamilyRecord | None, Chapter] = {}
    for number, subject in enumerate(sorted(subjects, key=_place_in_book), start=1):
        family = subject.model.family
        title = words.designation(family.name, family) if family else words.text("No family")
        chapters.setdefault(family, Chapter(family, title, [])).sheets.append(_datasheet(words, subject, f"m{number}"))
    points = {chapter.title: found for chapter in chapters.values() if (found := _masses_and_torques(chapter))}
    # A single family has its selection table on the first page too.
    chart_mm = 105 if len(chapters) > 1 else max(115 - 5.5 * len(subjects), 48)
    context = {
        "chapters": list(chapters.values()),
        "chart": _torque_against_mass(words, points, chart_mm) if points else None,
        "charted": sum(map(len, points.values())),
    }
    return write_document(output, words, "book.html", context, {"document": "book", "models": subjects})


def _datasheet(words: Words, subject: Subject, anchor: str) -> Datasheet:
    cycle = (subject.survived_test and tested_cycle(subject.survived_test)) or declared_cycle(subject)
    chart = load_cycle_chart(words, cycle, HALF_WIDTH_MM, 31) if cycle else None
    return Datasheet(**vars(model_page(words, subject)), cycle=cycle, cycle_chart=chart, anchor=anchor)


def _place_in_book(subject: Subject) -> tuple[bool, str, float]:
    family = subject.model.family
    return family is None, family.name if family else "", subject.model.record.max_torque_nm or 0


def _masses_and_torques(chapter: Chapter) -> list[tuple[float, float, str]]:
    records = ((sheet.subject.model.record, sheet.name) for sheet in chapter.sheets)
    return [(each.mass_kg, each.max_torque_nm, name) for each, name in records if each.mass_kg and each.max_torque_nm]


@svg_figure
def _torque_against_mass(words: Words, families: dict[str, list[tuple[float, float, str]]], height_mm: float) -> Figure:
    figure, (axes,) = new_figure(words, PAGE_WIDTH_MM, height_mm)
    names: dict[tuple[float, float], str] = {}
    for index, (title, points) in enumerate(families.items()):
        masses_kg, torques_nm, _ = zip(*points, strict=True)
        axes.loglog(masses_kg, torques_nm, MARKERS[index % len(MARKERS)], markersize=4.5, label=title[:30])
        for mass_kg, torque_nm, name in points:
            names.setdefault((mass_kg, torque_nm), name)
    axes.margins(0.16, 0.08)
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 5 * low else (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)))
        axis.set_minor_formatter(NullFormatter())
    localise(words, axes.xaxis, axes.yaxis)
    axes.set(xlabel=words.text("Mass, kg"), ylabel=words.text("Maximum torque, N·m"))
    if len(families) > 1:
        axes.legend(loc="lower right", frameon=True)
    figure.draw_without_rendering()
    taken: list[Bbox] = []
    # Each name takes the first side of its point on which it covers no other.
    for point, name in names.items() if len(names) <= MAX_LABELLED_POINTS else ():
        others = axes.transData.transform(np.reshape([other for other in names if other != point], (-1, 2)))
        for offset, side in (((-5, 0), "right"), ((5, 0), "left"), ((0, -7), "center")):
            label = axes.annotate(name[:24], point, offset, textcoords="offset points", ha=side, va="center", size=6)
            box = label.get_window_extent()
            if not box.count_overlaps(taken) and not box.padded(6).count_contains(others):
                taken.append(box)
                break
            label.remove()
    return figure


MAX_BOOK_MODELS = 200


def datasheet(
    model: str | Path,
    path: Path | str | None = None,
    *,
    estimate: bool = False,
    rim_pull_limit_n: float = RIM_PULL_LIMIT_N,
    lang: str = "en",
    company: Path | None = None,
    templates: Path | None = None,
    progress: Progress | None = None,
    db: Path | None = None,
) -> Documents:
    """Write a model's datasheet, rating the model first unless a current rating is stored.

    `path` ends in .pdf or .html, or is a folder; the default is reports/. With `estimate`, missing geometry is guessed
    and every page says so. `rim_pull_limit_n` is the largest pull on the handwheel, in N. `lang` is en or ru, `company`
    the file of company settings, and `templates` a folder whose templates come before the package's.

    Returns the `documents` written, each with its `path` and the verdict on its `models`.

    >>> sheet = api.datasheet("RZAM-S-500", "sheet.html", lang="ru").documents[0]
    >>> sheet.path.name, sheet.models[0].designation
    ('sheet.html', 'RZAM-S-500')
    """
    require_rim_pull_limit(rim_pull_limit_n)
    with open_catalog(db) as catalog:
        resolved = resolve_model(catalog, model)
        output = output_for(path, resolved.record.designation, "datasheet", lang, company, templates)
        subject = gather_subject(
            catalog, resolved, estimate=estimate, rim_pull_limit_n=rim_pull_limit_n, progress=progress
        )
    return Documents((written(write_datasheet(output, subject), "datasheet", subject),))


def datasheet_book(
    family: str | None = None,
    path: Path | str | None = None,
    *,
    rim_pull_limit_n: float = RIM_PULL_LIMIT_N,
    lang: str = "en",
    company: Path | None = None,
    templates: Path | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    db: Path | None = None,
) -> Documents:
    """Write the datasheets of a `family` or, without one, of every model, as one book.

    `path`, `rim_pull_limit_n` (in N), `lang`, `company` and `templates` are those of `datasheet`.

    Returns one document, with the verdict on each of its `models`.

    >>> book = api.datasheet_book("RS1", "book.html").documents[0]
    >>> [model.designation for model in book.models]
    ['RS1-60']
    """
    require_rim_pull_limit(rim_pull_limit_n)
    with open_catalog(db) as catalog:
        name, records = book_records(catalog, family)
        output = output_for(path, name or "catalog", "book", lang, company, templates)
        subjects = book_subjects(catalog, name, records, rim_pull_limit_n, workers, progress)
    return Documents((written(write_book(output, subjects), "book", *subjects),))


def book_records(catalog: Catalog, family: str | None) -> tuple[str | None, list[ModelRecord]]:
    """Return the family's name as the catalog spells it, and its models. Without a family, return every model."""
    name = None if family is None else catalog.record(FAMILY, family).name
    records = [record for record in catalog.models() if name in (None, record.family)]
    if not records:
        raise InputError("family {name} has no models", name=name) if name else InputError("the catalog has no models")
    if (count := len(records)) > MAX_BOOK_MODELS:
        raise InputError(
            "a book holds at most {most} models, not {count}: take a smaller family", most=MAX_BOOK_MODELS, count=count
        )
    return name, records


def book_subjects(
    catalog: Catalog,
    family: str | None,
    records: Sequence[ModelRecord],
    rim_pull_limit_n: float,
    workers: int | None,
    progress: Progress | None,
) -> list[Subject]:
    """Rate and gather each model of a book."""
    if family is None:
        rate_all(workers=workers, progress=progress, db=catalog.path)  # on every core; the ratings are stored
    subjects = []
    for record in records:
        subjects.append(gather_subject(catalog, resolve_record(catalog, record), rim_pull_limit_n=rim_pull_limit_n))
        if progress:
            progress(len(subjects), len(records) + 1)
    return subjects
