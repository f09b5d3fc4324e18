"""The form of a record, the drawings and quick rating that follow a model's, its comparison, and saving it."""

from collections.abc import Iterator
from functools import partial

from starlette.responses import JSONResponse, Response

from ....catalog.errors import CatalogError
from ....catalog.exchange.resolving import ResolvedModel, resolve_record
from ....catalog.kinds import MODEL
from ....catalog.leaves import leaves
from ....catalog.store.catalog import open_catalog
from ....templates.messages import Message
from ...assessment.models.inputs import meshing_geometry, rating_inputs
from ...editing.draft_reading import DraftReading, read_draft
from ...editing.drafts import ROW_CLASSES, ChangedMeanwhileError, Draft, differences, save_draft, sharing_the_pair
from ...errors import BAD_INPUT, reason_of
from ...mechanics.spiroid.geometry.feasibility import require_feasible
from ...presenting.phrases import Phrases
from ...presenting.subject import Subject
from ...presenting.words import N_
from ...rating.quick import QuickRating, quick_rating
from ..common import forms
from ..common.markup import address, value_text
from ..common.open_drafts import OpenDraft, Posted
from ..common.site import Label, Notice
from ..common.visit import Visit, digest
from ..common.work import drawing, rated_subject, stored_subject
from .model import model_file

RATING = N_("Rating of a draft")
QUICK_PATIENCE_S = 30


def _opened(visit: Visit) -> OpenDraft:
    return visit.one_of(visit.site.drafts)


def _read(visit: Visit, draft: Draft) -> DraftReading:
    with open_catalog(visit.site.db) as catalog:
        return read_draft(catalog, draft)


def _on_the_catalog(visit: Visit, draft: Draft) -> Draft:
    with open_catalog(visit.site.db) as catalog:
        return draft.on_the_catalog(catalog)


def _is_outdated(draft: Draft, now: Draft) -> bool:
    return (draft.start, draft.is_new) != (now.start, now.is_new)


def _digest(now: Draft) -> str:
    """The form says by this which state of the catalog's record it has shown."""
    return digest((now.start, now.is_new))


def _origin(visit: Visit, draft: Draft) -> ResolvedModel | None:
    try:
        with open_catalog(visit.site.db) as catalog:
            return resolve_record(catalog, draft.origin) if draft.origin else None
    except CatalogError:  # Its family or its steel has gone since.
        return None


def _address(visit: Visit, page: str = "") -> str:
    return f"/drafts/{visit.path('id')}{page}"


def show(visit: Visit, refusal: str | None = None, stale: Posted | None = None) -> Response:
    opened = _opened(visit)
    with opened.lock:
        draft, version = opened.latest, opened.version
    now, faults = _on_the_catalog(visit, draft), _read(visit, draft).faults
    with open_catalog(visit.site.db) as catalog:
        sharing = sharing_the_pair(catalog, now.start) if draft.kind is MODEL and not now.is_new else []
    mark = "," if visit.words.lang == "ru" else "."
    stored = {key: draft.stored_text(key).replace(".", mark if x.is_number else ".") for key, x in draft.fields.items()}
    is_outdated = _is_outdated(draft, now)
    return visit.page(
        "draft.html",
        200 if not visit.form else 409 if stale or is_outdated else 422,
        opened=opened,
        draft=draft,
        draft_version=version,
        own=_address(visit),
        stored=stored,
        typed=stored | dict(draft.typed),
        faults=faults | ({"": refusal} if refusal else {}),
        stale=stale,
        now=now if is_outdated else None,
        seen=_digest(now),
        changed=differences(draft.start, now.start),
        sharing=sharing,
        choices=visit.site.choices(),
        groups=forms,
    )


def submit(visit: Visit) -> Response:
    opened, page = _opened(visit), visit.form.get("page")
    with opened.lock:
        if visit.action == "restore":
            opened.is_discarded = False
            return visit.redirect(_address(visit))
        posted = opened.posted(visit.form)
        if posted.drawn.is_new and not posted.latest.is_new and posted.meant.name != posted.latest.name:
            told = Message(
                "Another tab has saved this draft as {name}. Yours is not saved yet.", name=posted.latest.name
            )
            return visit.redirect(visit.site.open_draft(posted.meant, back=opened.back), Notice(told))
        opened.take(posted, page)
        # A download leaves the page on the screen, with its previews.
        opened.sent |= {page} if page and visit.action != "download" else set()
        if posted.is_stale:
            return show(visit, stale=posted)
        opened.is_discarded = visit.action == "discard"
        return _act(visit, opened)


def _act(visit: Visit, opened: OpenDraft) -> Response:
    draft, (action, _, table) = opened.latest, visit.action.partition(":")
    if action == "discard":
        start = _on_the_catalog(visit, draft)
        home = address("/model", name=start.start.designation) if start.kind is MODEL and not start.is_new else "/size"
        return visit.redirect(
            opened.back or home, Notice(Message("The draft is discarded."), discarded=_address(visit))
        )
    if action == "add" and table in ROW_CLASSES and draft.kind is MODEL:
        draft, row = draft.with_new_row(table)
        opened.keep(draft)
        return visit.redirect(address(_address(visit), row=row))
    if action == "family":
        return visit.redirect(address("/records/edit", kind="family", back=_address(visit)))
    now = _on_the_catalog(visit, draft)
    if action == "rebase" and (not _is_outdated(draft, now) or visit.form.get("seen") == _digest(now)):
        opened.keep(now)
        return visit.redirect(_address(visit))
    reading = _read(visit, draft)
    if action == "download" and reading.model:
        return model_file(visit, reading.model)
    if _is_outdated(draft, now) or reading.record is None:
        return show(visit)
    if action == "save":
        return _save(visit, opened, reading)
    return visit.redirect(_address(visit, "/comparison"))


def _save(visit: Visit, opened: OpenDraft, reading: DraftReading) -> Response:
    """Store the draft. It then stands for the saved record, so that a form which comes later is held against that."""
    draft, name = opened.latest, opened.latest.kind.name_of(reading.record)
    try:
        edit = save_draft(draft, reading.record, db=visit.site.db)
    except ChangedMeanwhileError:
        return show(visit)
    except BAD_INPUT as error:
        return show(visit, str(error))
    with open_catalog(visit.site.db) as catalog:
        opened.keep(Draft.of(catalog, name, draft.kind))
    opened.notes, was = (), None if draft.is_new else draft.kind.name_of(draft.start)
    told = "" if was in (None, name) else Message("{old} is now called {new}.", old=was, new=name)
    lacks = tuple(_lacks(visit, reading.model)) if reading.model else ()
    return visit.redirect(opened.back or address("/model", name=name), Notice(told, edit, lacks))


def _lacks(visit: Visit, model: ResolvedModel) -> Iterator[str]:
    """Say what keeps a model from a verdict and from selection. None of it keeps it from being saved."""
    record, words = model.record, visit.words
    if missing := record.gear.missing_geometry():
        yield words.text("It cannot be rated without: {fields}.", fields=Phrases(words).fields(missing))
    else:
        try:
            inputs = rating_inputs(model)
            require_feasible(inputs.gear, *inputs.error_cases)
        except BAD_INPUT as error:
            yield f"{words.text('It cannot be rated:')} {words.message(reason_of(error, record.designation))}"
    if missing := [key for key in ("max_torque_nm", "peak_torque_nm") if getattr(record, key) is None]:
        yield words.text("Not declared: {fields}.", fields=Phrases(words).fields(missing))
    if not (model.family and model.family.motion):
        yield words.text("Selection leaves it out until it has a family whose kind of motion is known.")


def preview(visit: Visit) -> Response:
    """Check the form, and keep what it holds so that a reload loses nothing. A stale form is only checked."""
    words, opened, page = visit.words, _opened(visit), visit.form.get("page")
    with opened.lock:
        posted = opened.posted(visit.form)
        if not posted.is_stale and page not in opened.sent:
            opened.take(posted, page)
    draft = posted.meant
    reading = _read(visit, draft)
    remarks = {
        key: f"= {value_text(words, x)} {words.text(draft.fields[key].unit_symbol)}"
        for key, x in reading.converted.items()
    }
    if not draft.is_new and draft.kind.name_field in draft.typed:
        remarks[draft.kind.name_field] = words.text("Saving renames {name}.", name=draft.kind.name_of(draft.start))
    answer = {"faults": {key: words.message(cause) for key, cause in reading.faults.items()}, "remarks": remarks}
    html = _drawings(visit, reading) if draft.kind is MODEL else ""
    return JSONResponse(answer | {"stale": posted.is_stale, "html": html})


def _drawings(visit: Visit, reading: DraftReading) -> str:
    """The shaft is drawn in spite of faults, since it shows where they are."""
    gear = reading.model and reading.model.record.gear
    return visit.fragment(
        "draft_drawing.html",
        picture=gear and drawing(visit.words, gear),
        has_teeth=gear and meshing_geometry(gear),
        has_faults=bool(reading.faults),
        sketch=reading.sketch,
        lacks=list(_lacks(visit, reading.model)) if reading.model else [],
    )


def quick(visit: Visit) -> Response:
    """Of the form or, with `?of=origin`, of the model that it comes from, beside that model's full rating."""
    draft = _opened(visit).posted(visit.form).meant
    origin = _origin(visit, draft) if visit.query.get("of") == "origin" else None
    model = origin if "of" in visit.query else _read(visit, draft).model
    found = _quick_rating(visit, model) if model else None
    full = _stored(visit, origin) if origin else None
    context = {"model": model, "found": found, "origin": origin, "full": full and full.rating}
    return JSONResponse(
        {"html": visit.fragment("draft_quick.html", **context) if origin or "of" not in visit.query else ""}
    )


def _stored(visit: Visit, origin: ResolvedModel) -> Subject | None:
    """Return the model with its stored rating, unless the catalog no longer has it under that name."""
    try:
        return stored_subject(origin, visit.site.db)[0]
    except CatalogError:
        return None


def _quick_rating(visit: Visit, model: ResolvedModel) -> QuickRating | str:
    try:
        inputs = rating_inputs(model)
    except BAD_INPUT as error:
        return reason_of(error, model.record.designation)
    jobs = visit.site.quick_jobs
    job = jobs.ensure(inputs.hash, partial(quick_rating, inputs), None)
    if not job.ended.wait(QUICK_PATIENCE_S) or job.state == "cancelled":
        jobs.forget(job)
        return Message("it takes too long; rate the size in full")
    found: QuickRating | str = job.result or job.refusal
    return found


def compare(visit: Visit) -> Response:
    opened = _opened(visit)
    with opened.lock:
        draft, version = opened.latest, opened.version
    if (model := _read(visit, draft).model) is None:
        return visit.redirect(_address(visit))
    origin = _origin(visit, draft)
    job = visit.find_job(RATING, model)
    before = origin and _stored(visit, origin)
    before_job = visit.find_job(RATING, origin)
    old, new = leaves(draft.origin), leaves(model.record)
    changed = [each.field for each in differences(origin.record, model.record)] if origin else []
    always = (*forms.DUTY[1:], *forms.GEOMETRY)
    paths = {".".join(path): path for path in old | new}
    keys = [
        key for key in dict.fromkeys((*always, *changed)) if key in paths and key not in ("designation", "gear.name")
    ]
    gears = [each.record.gear for each in (origin, model) if each]
    return visit.page(
        "draft_comparison.html",
        draft=draft,
        draft_version=version,
        own=_address(visit),
        model=model,
        origin=origin,
        rows=[(key, old.get(paths[key]), new.get(paths[key]), key in changed) for key in keys],
        before=before_job.result if before_job and before_job.result else before,
        subject=job and job.result,
        jobs=[each for each in (job, before_job) if each and each.state != "done"],
        drawings=[drawing(visit.words, *pair) for pair in zip(gears, reversed(gears), strict=True)],
    )


def rate(visit: Visit) -> Response:
    """In full, and the model that it comes from too if that has no current rating."""
    posted = _opened(visit).posted(visit.form)
    if posted.is_stale:
        return show(visit, stale=posted)
    origin = _origin(visit, posted.latest)
    is_rated = origin and (stored := _stored(visit, origin)) and stored.rating
    for model in filter(None, (_read(visit, posted.latest).model, None if is_rated else origin)):
        label = Label(RATING, model.record.designation, visit.here)
        visit.start_job(model, partial(rated_subject, model, visit.site.db, estimate=False), label)
    return visit.redirect(visit.here)
