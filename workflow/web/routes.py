"""Every address that is served. Released ones are kept (docs/reference/addresses.md)."""

from collections.abc import Awaitable, Callable
from http import HTTPStatus
from importlib.resources import files

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from ..errors import BAD_INPUT
from ..sources import CodeChangedError
from .common.site import Site
from .common.visit import Visit
from .pages import audit, catalog, documents, drafts, history, importing, jobs, model, rating, records, selection, sizes

Page = Callable[[Visit], Response]
STATIC_TYPES = {"pages.css": "text/css", "pages.js": "text/javascript", "icon.svg": "image/svg+xml"}


def _static(visit: Visit) -> Response:
    if (name := visit.path("file")) not in STATIC_TYPES:
        raise HTTPException(404)
    return Response((files("spiroid.templates") / "web" / "static" / name).read_bytes(), media_type=STATIC_TYPES[name])


# Address -> what answers GET, and POST. A model is named in the query, since a designation may hold any sign.
ROUTES: dict[str, tuple[Page | None, Page | None]] = {
    "/": (catalog.show, None),
    "/ratings": (None, catalog.rate_every_model),
    "/model": (model.show, None),
    "/model/file": (model.download, None),
    "/model/rating": (rating.show, rating.start),
    "/model/history": (history.show, None),
    "/model/documents": (documents.show, documents.start),
    "/model/tests": (records.show_tests, None),
    "/model/edit": (sizes.edit, None),
    "/model/copy": (sizes.copy, None),
    "/records": (records.show, None),
    "/records/edit": (records.edit, None),
    "/records/remove": (history.remove, history.remove),
    "/history": (history.show_all, None),
    "/edits/{id:int}/undo": (history.undo, history.undo),
    "/update": (history.update, history.update),
    "/size": (sizes.show, sizes.start),
    "/drafts/{id}": (drafts.show, drafts.submit),
    "/drafts/{id}/preview": (None, drafts.preview),
    "/drafts/{id}/quick-rating": (None, drafts.quick),
    "/drafts/{id}/comparison": (drafts.compare, drafts.rate),
    "/import": (importing.show, importing.upload),
    "/import/{id}": (importing.review, importing.submit),
    "/audit": (audit.show, audit.submit),
    "/select": (selection.show, selection.submit),
    "/select/{id}": (selection.show_list, selection.submit_list),
    "/jobs": (jobs.show_all, None),
    "/jobs/{id}": (jobs.show, jobs.submit),
    "/jobs/{id}/status": (jobs.status, None),
    "/jobs/{id}/file": (jobs.download, None),
    "/static/{file}": (_static, None),
}


def application(site: Site) -> Starlette:
    def endpoint(get: Page | None, post: Page | None) -> Callable[[Request], Awaitable[Response]]:
        async def answer(request: Request) -> Response:
            visit, page = Visit(site, request), post if request.method == "POST" else get
            assert page, "the route has only the methods that have a page"
            try:
                await visit.read_form()
                return await run_in_threadpool(visit.answered_once, page)
            except BAD_INPUT as error:
                return visit.page("refused.html", 422, cause=str(error))
            except CodeChangedError as error:
                return PlainTextResponse(str(error), 503)
            except ClientDisconnect:
                return Response(status_code=400)

        return answer

    def refused(request: Request, error: Exception) -> Response:
        assert isinstance(error, HTTPException)
        cause = None if error.detail == HTTPStatus(error.status_code).phrase else error.detail
        return Visit(site, request).page("refused.html", error.status_code, cause=cause)

    routes = [
        Route(path, endpoint(get, post), methods=["GET"] * bool(get) + ["POST"] * bool(post))
        for path, (get, post) in ROUTES.items()
    ]
    return Starlette(routes=routes, exception_handlers={HTTPException: refused})
