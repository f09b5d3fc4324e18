"""Long work: its progress, its result, cancelling it and starting it again."""

from collections.abc import Callable
from functools import cache, partial

from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse, Response

from ...design.sizing.service import Sizing
from ...design.whole.service import WholeSizing
from ...documents.customer.revisions import Register, Revision, issued_datasheets
from ...documents.customer.service import CustomerDocuments
from ...documents.gathering import Documents
from ...editing.drafts import Draft
from ...editing.import_review import ImportReview
from ...presenting.subject import Subject
from ...presenting.words import N_
from ...running.jobs import Job
from ..common.site import Label
from ..common.visit import Visit


def _job(visit: Visit) -> Job[Label]:
    return visit.one_of({job.id: job for job in visit.site.jobs.all()})


def _register(visit: Visit) -> Callable[[], Register]:
    """Read the register only if a job has sheets, and once for all of them, since that reads every model."""
    return cache(partial(issued_datasheets, db=visit.site.db))


def _sheets_now(job: Job[Label], register: Callable[[], Register]) -> tuple[Revision, ...]:
    """Return the register's entries for the datasheets of a job, in the state that they have now."""
    if not isinstance(job.result, CustomerDocuments) or not job.result.revisions:
        return ()
    now = {(each.number, each.revision): each for each in register().revisions}
    found = ((then, now[then.number, then.revision]) for then in job.result.revisions)
    return tuple(then if each.state == "current" else each for then, each in found)


def _outcome(job: Job[Label], register: Callable[[], Register]) -> str:
    """A job that has ended without an error may still have been answered with no."""
    result = job.result
    is_refused = isinstance(result, CustomerDocuments) and not result.documents
    is_refused |= isinstance(result, ImportReview) and result.edit is None
    if is_refused or (isinstance(result, Subject) and not result.rating):
        return N_("refused")
    if isinstance(result, Sizing | WholeSizing) and not result.model:
        return N_("nothing passes")
    states = {each.state for each in _sheets_now(job, register)} - {"new", "current"}
    return states.pop() if states else job.state


def show_all(visit: Visit) -> Response:
    jobs = [visit.site.jobs.snapshot(job) for job in visit.site.jobs.all()]
    register = _register(visit)
    return visit.page("jobs.html", jobs=jobs, outcomes={job.id: _outcome(job, register) for job in jobs})


def show(visit: Visit) -> Response:
    job = visit.site.jobs.snapshot(_job(visit))
    if job.label.address:
        return visit.redirect(job.label.address)
    is_older = job.label.last_edit != visit.site.stamp().last_edit
    return visit.page("job.html", job=job, sheets=_sheets_now(job, _register(visit)), is_older=is_older)


def status(visit: Visit) -> Response:
    if (job := visit.site.jobs.get(visit.path("id"))) is None:  # A newer one has replaced it, which its page finds.
        return JSONResponse({"state": "gone"})
    return JSONResponse({"state": job.state, "steps": job.steps, "seconds": job.seconds})


def submit(visit: Visit) -> Response:
    site, job = visit.site, _job(visit)
    if visit.action == "cancel":
        site.jobs.cancel(job)
    elif visit.action == "restart" and job.state != "done":
        site.jobs.start(job.key, job.work, visit.dated(job.label))
    elif visit.action == "edit" and isinstance(sized := job.result, Sizing | WholeSizing) and sized.model:
        notes = (*sized.warnings, *sized.assumptions)
        return visit.redirect(site.open_draft(Draft(sized.model, True, None), notes))
    return visit.redirect(job.label.address or f"/jobs/{job.id}")


def download(visit: Visit) -> Response:
    if not isinstance(result := _job(visit).result, Documents | CustomerDocuments) or not result.documents:
        raise HTTPException(404)
    return visit.download(result.documents[0].path)
