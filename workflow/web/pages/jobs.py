"""Long work: its progress, its result, cancelling it and starting it again."""

from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse, Response

from ...design.sizing.service import Sizing
from ...documents.customer.service import CustomerDocuments
from ...documents.gathering import Documents
from ...editing.drafts import Draft
from ...running.jobs import Job
from ..common.site import Label
from ..common.visit import Visit


def _job(visit: Visit) -> Job[Label]:
    return visit.one_of({job.id: job for job in visit.site.jobs.all()})


def show_all(visit: Visit) -> Response:
    jobs = visit.site.jobs
    return visit.page("jobs.html", jobs=[jobs.snapshot(job) for job in jobs.all()])


def show(visit: Visit) -> Response:
    job = visit.site.jobs.snapshot(_job(visit))
    return visit.redirect(job.label.address) if job.label.address else visit.page("job.html", job=job)


def status(visit: Visit) -> Response:
    if (job := visit.site.jobs.get(visit.path("id"))) is None:  # A newer one has replaced it, which its page finds.
        return JSONResponse({"state": "gone"})
    return JSONResponse({"state": job.state, "steps": job.steps, "seconds": job.seconds})


def submit(visit: Visit) -> Response:
    site, job = visit.site, _job(visit)
    if visit.action == "cancel":
        site.jobs.cancel(job)
    elif visit.action == "restart" and job.state != "done":
        site.jobs.start(job.key, job.work, job.label)
    elif visit.action == "edit" and isinstance(sized := job.result, Sizing) and sized.model:
        notes = (*sized.warnings, *sized.assumptions)
        return visit.redirect(site.open_draft(Draft(sized.model, True, None), notes))
    return visit.redirect(job.label.address or f"/jobs/{job.id}")


def download(visit: Visit) -> Response:
    if not isinstance(result := _job(visit).result, Documents | CustomerDocuments) or not result.documents:
        raise HTTPException(404)
    return visit.download(result.documents[0].path)
