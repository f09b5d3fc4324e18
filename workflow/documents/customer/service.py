"""`datasheet --customer`: one model's page, or a book of them."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ....catalog.errors import CatalogError
from ....catalog.exchange.resolving import resolve_model
from ....catalog.files import write_atomically
from ....catalog.store.catalog import Catalog, open_catalog
from ....catalog.store.register import IssuedSheet
from ....templates.messages import Message, joined
from ....templates.notes import NOTES
from ...assessment.findings.finding import Figure, Finding, Severity, Term
from ...assessment.models.declared import TABLE_ROUNDING, DeclaredFigures, declared_figures
from ...assessment.models.drive_train import RIM_PULL_LIMIT_N, require_rim_pull_limit
from ...errors import BAD_INPUT, InputError
from ...mechanics.spiroid.rating.load_case import Progress
from ...presenting.company import picture_url
from ...presenting.output import Output, output_for
from ...presenting.subject import Subject
from ...running.ratings.findings import findings_on
from ...running.ratings.rate_all import NotRated
from ..datasheets import book_records, book_subjects
from ..gathering import Written, gather_subject, written
from .pages import Entry, render_book, render_page
from .quantities import require_units
from .revisions import Revision, revision_of, sheets_for

_PRINTABLE = (1e-6, 1e9)
# Errors in what the page does not print. Every other error refuses it, that of a rule still to be written too.
_OFF_THE_PAGE = {
    "angles-swapped",
    "angles-impossible",
    "teeth-pointed",
    "geometry-refused",
    "test-life-unproven",  # the page gives the cycles that were run, not those claimed
    "test-safety-factor",
}


def page_errors(findings: Sequence[Finding], declared: DeclaredFigures) -> list[Finding]:
    """Return the audit's errors about the page's figures, waived or not. A verdict of `fails` is always one."""
    return [
        finding
        for finding in findings
        if finding.severity is Severity.ERROR
        and finding.rule not in _OFF_THE_PAGE
        and (finding.rule != "decimal-slip" or finding.figures.get("field") in declared.figures)
    ]


def unprintable(declared: DeclaredFigures) -> Message | None:
    """Say why not even a draft can be drawn. Return None if one can."""
    low, high = _PRINTABLE
    wild = [
        key
        for key, value in vars(declared).items()
        if isinstance(value, float) and value and not low < abs(value) < high
    ]
    return Message("No gearbox has such figures; check {fields}.", fields=_named(wild)) if wild else None


def refusal(subject: Subject, declared: DeclaredFigures, findings: Sequence[Finding]) -> Message | None:
    """Say why the datasheet may not be issued. Return None if it may."""
    if declared.max_torque_nm is None:
        return Message("It declares no maximum torque, so there is nothing to promise.")
    if reasons := [Message(NOTES[each.key], **each.values) for each in subject.test_reasons]:
        way_out = Message("No waiver answers a test: enter a later one, or this one's outcome or older_design.")
        return joined(" ", [*reasons, way_out])
    standing = [_quoted(each) for each in page_errors(findings, declared) if each.waiver is None]
    fails = subject.rating and subject.rating.verdict == "fails"
    lead = Message("Its verdict is `fails`.") if fails else Message("The audit finds an error.")
    return joined(" ", [lead, *standing]) if standing else None


def cautions(subject: Subject, declared: DeclaredFigures, findings: Sequence[Finding]) -> Iterator[Message]:
    """Yield the warnings for the maker, which never go on the datasheet."""
    for error in page_errors(findings, declared):
        if error.waiver:
            yield Message("{rule} is waived: {reason}", rule=error.rule, reason=error.waiver.reason)
    if warned := {each.rule: each for each in findings if each.severity is Severity.WARNING and not each.waiver}:
        yield Message("the audit warns of {rules}", rules=", ".join(warned))
    parts = subject.model.record.parts
    if parts and (names := parts.unconfirmed_bearings):
        yield Message("its torque rests on bearings that are still to be confirmed: {names}", names=", ".join(names))
    pull_n, limit_n = declared.rim_pull_n, subject.drive_train.rim_pull_limit_n
    if pull_n and pull_n > limit_n:
        yield Message("the rim pull, {pull:g} N, is over the limit of {limit:g} N", pull=pull_n, limit=limit_n)
    strokes = (subject.drive_train.opening, subject.drive_train.closing)
    calculated = (each for each in strokes if each.efficiency and each.efficiency.source in ("mesh", "gearbox"))
    rated = [each.mechanical_advantage.value for each in calculated if each.mechanical_advantage]
    if rated and (given := declared.mechanical_advantage) and min(rated) < (1 - TABLE_ROUNDING) * given:
        yield Message(
            "the page gives a mechanical advantage of {given:g}, but the calculation only {rated:.3g}",
            given=given,
            rated=min(rated),
        )


def unknown_figures(declared: DeclaredFigures) -> Iterator[Message]:
    """Yield a warning that names what to enter, if the page has to say 'on request'."""
    unknown = [key for key in ("peak_torque_nm", "mass_kg", "flange") if getattr(declared, key) is None]
    if unknown := unknown + (["efficiency"] if declared.input_torque_nm is None else []):
        yield Message("the page says 'on request' for want of {fields}", fields=_named(unknown))


def _named(keys: Sequence[str]) -> Message:
    """Name fields by their labels, each with the key under which it is entered."""
    labels = {key: _translatable(Term(key)) for key in keys}
    return joined(
        ", ",
        (label if label == key else Message("{label} ({key})", label=label, key=key) for key, label in labels.items()),
    )


def _quoted(finding: Finding) -> Message:
    said = Message(finding.template, **{name: _translatable(each) for name, each in finding.figures.items()})
    return Message("{said} [{rule} {id}]", said=said, rule=finding.rule, id=finding.id)


def _translatable(figure: Figure) -> str:
    if isinstance(figure, tuple):
        return joined(", ", map(_translatable, figure))
    if isinstance(figure, str):
        return Message(figure.worded()) if isinstance(figure, Term) else figure
    return Message("{value:.10g}", value=figure)


@dataclass(frozen=True)
class CustomerDocuments:
    documents: tuple[Written, ...]  # none if every model is refused
    skipped: tuple[NotRated, ...]  # the models that are refused, with the reason
    revisions: tuple[Revision, ...]  # none for a draft
    warnings: tuple[str, ...]


def customer_datasheet(
    model: str | Path,
    path: Path | str | None = None,
    *,
    units: str = "metric",
    draft: bool = False,
    rim_pull_limit_n: float = RIM_PULL_LIMIT_N,
    lang: str = "en",
    company: Path | None = None,
    templates: Path | None = None,
    progress: Progress | None = None,
    db: Path | None = None,
) -> CustomerDocuments:
    """Write a model's one-page datasheet for customers, and enter it in the register.

    `units` is metric, us or both. A `draft` is stamped, is never refused and is not registered. `rim_pull_limit_n`, in
    N, chooses the handwheel of a model that has none. `path`, `lang`, `company` and `templates` are those of
    `datasheet`.

    Returns the `documents` and their `revisions`. A model that fails, or has an audit error about the page's figures
    that is not waived, gets no document: it is in `skipped`, with the reason.

    >>> issued = api.customer_datasheet("RS1-60", "sheet.html", units="both").revisions[0]
    >>> issued.number, issued.revision, issued.state
    ('DS-0001', 1, 'new')
    """
    require_rim_pull_limit(rim_pull_limit_n)
    require_units(units)
    with open_catalog(db) as catalog:
        resolved = resolve_model(catalog, model)
        if resolved.from_file and not draft:
            raise InputError(
                "only a model of the catalog can be issued: import {model}, or ask for a draft", model=model
            )
        output = output_for(
            path, resolved.record.designation, _name("customer", units, draft), lang, company, templates
        )
        subject = gather_subject(catalog, resolved, rim_pull_limit_n=rim_pull_limit_n, progress=progress)
        return _issue(catalog, output, [subject], "customer", units, draft)


def customer_book(
    family: str | None = None,
    path: Path | str | None = None,
    *,
    units: str = "metric",
    draft: bool = False,
    rim_pull_limit_n: float = RIM_PULL_LIMIT_N,
    lang: str = "en",
    company: Path | None = None,
    templates: Path | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    db: Path | None = None,
) -> CustomerDocuments:
    """Write the customers' datasheets of a `family` or, without one, of every model, as one book.

    `rim_pull_limit_n` (in N) and the other arguments are those of `customer_datasheet`.

    Returns one document and the `revisions` in it. The models that are refused are left out, and are in `skipped`.

    >>> book = api.customer_book("RS1", "book.html", lang="ru")
    >>> [model.designation for model in book.documents[0].models], book.skipped
    (['RS1-60'], ())
    """
    require_rim_pull_limit(rim_pull_limit_n)
    require_units(units)
    with open_catalog(db) as catalog:
        name, records = book_records(catalog, family)
        output = output_for(path, name or "catalog", _name("customer-book", units, draft), lang, company, templates)
        subjects = book_subjects(catalog, name, records, rim_pull_limit_n, workers, progress)
        return _issue(catalog, output, subjects, "customer-book", units, draft)


def _name(kind: str, units: str, draft: bool) -> str:
    """Name the kind of file, so that neither a draft nor other units replace the file of an issued sheet."""
    return "-".join([kind, *([] if units == "metric" else [units]), *(["draft"] if draft else [])])


def _issue(
    catalog: Catalog, output: Output, subjects: Sequence[Subject], kind: str, units: str, draft: bool
) -> CustomerDocuments:
    """Write the datasheets of the models that are not refused and, unless they are drafts, register them."""
    limit_n = subjects[0].drive_train.rim_pull_limit_n
    findings = findings_on(catalog, {each.designation: each.rating for each in subjects if not each.model.from_file})
    printed, promises, skipped, warnings = [], {}, [], []
    drawings: dict[str, str] = {}
    for subject in subjects:
        name, declared = subject.designation, declared_figures(subject.model, subject.type_tests, limit_n)
        own = [finding for finding in findings if finding.model == name]
        wild = unprintable(declared)
        if declared.installation_drawing:
            folder = Path() if subject.model.from_file else catalog.path.parent
            try:
                drawings[name] = picture_url(folder / declared.installation_drawing)
                declared = replace(declared, drawing_digest=hashlib.sha256(drawings[name].encode()).hexdigest()[:12])
            except BAD_INPUT as error:
                wild = Message("Its installation drawing is of no use: {cause}.", cause=error)
        reason = wild or refusal(subject, declared, own)
        if reason and (wild or not draft):
            skipped.append(NotRated(name, reason))
            continue
        printed.append(subject)
        promises[name] = declared
        if reason:
            warnings.append(Message("{name} could not be issued as it is. {reason}", name=name, reason=reason))
        said = [*cautions(subject, declared, own), *(unknown_figures(declared) if kind == "customer" else ())]
        warnings += [joined(": ", [name, each]) for each in said]
    if not printed:
        return CustomerDocuments((), tuple(skipped), (), ())
    issued = catalog.issued_sheets()
    sheets = [] if draft else sheets_for(promises, issued, output.issued.date(), limit_n)
    new = [sheet for sheet in sheets if sheet not in issued]
    revisions = {each.designation: revision_of(each, issued, "new" if each in new else "current") for each in sheets}
    entries = [
        Entry(
            each.designation,
            each.model.family,
            promises[each.designation],
            revisions.get(each.designation),
            drawings.get(each.designation),
        )
        for each in printed
    ]
    content = render_page(output, entries[0], units) if kind == "customer" else render_book(output, entries, units)
    _write_registered(catalog, output.path, content, new, issued)
    document = written(output.path, kind, *printed)
    return CustomerDocuments((document,), tuple(skipped), tuple(revisions.values()), tuple(warnings))


def _write_registered(
    catalog: Catalog, path: Path, content: bytes, new: Sequence[IssuedSheet], issued: Sequence[IssuedSheet]
) -> None:
    """No number reaches the disk before it is registered, so whatever fails or is killed, none is given twice."""
    numbers: list[str] = []

    def register() -> None:
        catalog.register(new, after=issued)
        numbers.extend(sheet.number for sheet in new)

    try:
        write_atomically(path, content, register if new else None)
    except CatalogError as error:
        if not numbers:
            raise
        raise CatalogError(
            "{cause}. {numbers} is registered all the same: print it again", cause=error, numbers=", ".join(numbers)
        ) from None
