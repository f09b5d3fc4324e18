"""Import: a file, how it is read and what would change, corrections, and the confirmation."""

from functools import partial

from starlette.responses import Response

from ....catalog.exchange.tables.fields import ALL_SHEET_KINDS
from ....templates.messages import Message
from ...editing.import_review import (
    Correction,
    FamilyAnswer,
    ImportRequest,
    column_fields,
    confirm_import,
    review_import,
)
from ...presenting.words import N_
from ..common.forms import ENCODINGS
from ..common.site import Label, Notice, kept_in
from ..common.visit import Visit


def show(visit: Visit) -> Response:
    return visit.page("import.html")


def upload(visit: Visit) -> Response:
    return _to_review(visit, ImportRequest(visit.upload()))


def _to_review(visit: Visit, request: ImportRequest, notice: Notice | None = None) -> Response:
    return visit.redirect(f"/import/{kept_in(visit.site.imports, request)}", notice)


def review(visit: Visit) -> Response:
    site, request = visit.site, visit.one_of(visit.site.imports)
    work = partial(review_import, request, db=site.db)
    key = (visit.here, site.stamp().last_edit)
    return visit.page(
        "import_review.html",
        request=request,
        job=visit.job_of_page(key, work, N_("Preview of an import"), request.path.name),
        kinds=[kind.name for kind in ALL_SHEET_KINDS],
        encodings=ENCODINGS,
        fields=column_fields,
        families=site.choices()["family"],
    )


def _on_the_screen(visit: Visit, request: ImportRequest) -> ImportRequest:
    """Return the request with the corrections and answers that the form holds."""
    form = visit.form
    corrections = {
        column: Correction(key, unit)
        for column, key, unit in visit.rows("heading", "key", "unit")
        if column and (key or unit)
    }
    families = {
        series: FamilyAnswer(name or series, motion, drive)
        for series, name, motion, drive in visit.rows("series", "family", "motion", "drive")
        if motion or drive or name not in ("", series)
    }
    encoding = form["encoding"] if form.get("encoding") in ENCODINGS else None
    return ImportRequest(
        request.path, form.get("kind") or None, encoding, "include_hidden" in form, corrections, families
    )


def submit(visit: Visit) -> Response:
    site, request = visit.site, visit.one_of(visit.site.imports)
    if (corrected := _on_the_screen(visit, request)) != request:
        told = Message("Nothing was imported yet: the corrections were not in that preview. They are in this one.")
        return _to_review(visit, corrected, Notice(told) if visit.action == "confirm" else None)
    if visit.action != "confirm":
        return visit.redirect(visit.here)
    seen = site.jobs.get(visit.form.get("review", ""))
    if not (seen and seen.label.address == visit.here and seen.result and seen.result.edit):
        told = Message("Nothing was imported: that preview is out of date. This one is of the catalog as it is now.")
        return visit.redirect(visit.here, Notice(told))
    work = partial(confirm_import, seen.result, db=site.db)
    return visit.start_job(seen.id, work, Label(N_("Import"), request.path.name, view="imported.html", back=visit.here))
