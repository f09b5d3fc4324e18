"""One request: what it asks, in which language, and the ways to answer it."""

import hashlib
import re
import secrets
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from ....catalog.errors import CatalogError
from ....catalog.exchange.resolving import ResolvedModel
from ...errors import InputError
from ...presenting.words import LANGUAGES
from ...running.jobs import Job
from .markup import address, environment
from .site import Item, Label, Notice, Site, Submission, kept_in
from .wording import PageWords

LANGUAGE_COOKIE = "spiroid-lang"
MAX_FIELDS = 10_000
PATIENCE_S = 0.4  # A job that ends within this time is never shown as running.


def digest(shown: object) -> str:
    """Return a short text by which a form says what its page has shown."""
    return hashlib.sha256(repr(shown).encode(errors="replace")).hexdigest()[:20]


class Visit:
    def __init__(self, site: Site, request: Request) -> None:
        self.site, self._request = site, request
        self.query: Mapping[str, str] = request.query_params
        self.form: dict[str, str] = {}
        self.is_posted = request.method == "POST"
        self.page_id = secrets.token_hex(6)  # Each form of the page sends it back.
        self._upload: tuple[str, bytes] | None = None
        wishes = (self.query.get("lang"), request.cookies.get(LANGUAGE_COOKIE))
        wishes_in_order = (*wishes, request.headers.get("accept-language", "")[:2], "en")
        self.words = PageWords(next(each for each in wishes_in_order if each and each in LANGUAGES), "web")

    async def read_form(self) -> None:
        if self.is_posted:
            async with self._request.form(max_files=1, max_fields=MAX_FIELDS) as form:
                self.form = {key: value for key, value in form.items() if isinstance(value, str)}
                for file in (value for value in form.values() if isinstance(value, UploadFile) and value.filename):
                    self._upload = file.filename or "", await file.read()

    def answered_once(self, page: Callable[["Visit"], Response]) -> Response:
        """Answer the request. A form that has led on once, and comes again by a double click or Back, only leads on."""
        if "page" not in self.form:
            return page(self)
        key = digest((self.here, self.form, self._upload))
        sent = self.site.submissions.setdefault(key, Submission())
        with sent.lock:
            if sent.led_to:
                return RedirectResponse(sent.led_to, 303)
            response = page(self)
            sent.led_to = response.headers.get("location")
            if not sent.led_to:
                self.site.submissions.pop(key, None)
            return response

    @property
    def action(self) -> str:
        return self.form.get("action", "")

    def rows(self, *names: str) -> list[list[str]]:
        """Return the texts of each row of a table of controls, which are named like `unit.3`."""
        rows = (key.removeprefix(f"{names[0]}.") for key in self.form if key.startswith(f"{names[0]}."))
        return [[self.form.get(f"{name}.{row}", "").strip() for name in names] for row in rows]

    def path(self, name: str) -> str:
        return str(self._request.path_params[name])

    def one_of(self, items: Mapping[str, Item]) -> Item:
        """The one whose id is in the address."""
        if (item := items.get(self.path("id"))) is None:
            raise HTTPException(404)
        return item

    @property
    def has_upload(self) -> bool:
        return self._upload is not None

    def upload(self) -> Path:
        if self._upload is None:
            raise InputError("no file was chosen")
        return self.site.keep_upload(*self._upload)

    def model(self) -> ResolvedModel:
        try:
            return self.site.model(self.query.get("name", ""))
        except CatalogError as error:
            raise HTTPException(404, str(error)) from None

    def document_format(self, *suffixes: str) -> tuple[str, str]:
        """The language and the suffix. Both go into a file's name, so neither is the form's own text."""
        lang = next((each for each in LANGUAGES if each == self.form.get("lang")), self.words.lang)
        return lang, next((each for each in suffixes if each[1:] == self.form.get("format")), suffixes[0])

    @property
    def here(self) -> str:
        return address(
            "/" + self._request.url.path.lstrip("/\\"), **{**self.query, "lang": None, "key": None, "done": None}
        )

    @property
    def back(self) -> str | None:
        """The page from which the user came, if the address names one of this server's."""
        back = self.query.get("back", "")
        return back if re.fullmatch(r"/(?:\w[!-~]*|\?[!-~]*)?", back) else None

    def job_of_page(self, key: object, work: Callable[..., Any], title: str, subject: str = "") -> Job[Label]:
        """The job whose result this page shows. A reload finds it again by its key, which holds all its inputs."""
        jobs = self.site.jobs
        job = jobs.ensure(repr((title, key)), work, self.dated(Label(title, subject, self.here)))
        for other in jobs.all():
            if other is not job and other.label == job.label:  # for the catalog as it was before
                jobs.forget(other)
        job.ended.wait(PATIENCE_S)
        return jobs.snapshot(job)

    def dated(self, label: Label) -> Label:
        return replace(label, last_edit=self.site.stamp().last_edit)

    def find_job(self, title: str, key: object) -> Job[Label] | None:
        job = self.site.jobs.find(repr((title, key)))
        return job and self.site.jobs.snapshot(job)

    def start_job(self, key: object, work: Callable[..., Any], label: Label) -> Response:
        job = self.site.jobs.start(repr((label.title, key)), work, self.dated(label))
        job.ended.wait(PATIENCE_S)
        return self.redirect(label.address or f"/jobs/{job.id}")

    def fragment(self, template: str, /, **context: object) -> str:
        return environment(self.words).get_template(f"web/{template}").render(context, visit=self)

    def page(self, template: str, status: int = 200, /, **context: object) -> Response:
        notice = self.site.notices.get(self.query.get("done", "")) if not self.form else None
        response = HTMLResponse(self.fragment(template, **context, notice=notice), status)
        if "lang" in self.query:
            response.set_cookie(LANGUAGE_COOKIE, self.words.lang, 365 * 86400, httponly=True, samesite="strict")
        return response

    def redirect(self, to: str, notice: Notice | None = None) -> Response:
        if notice:
            to += f"{'&' if '?' in to else '?'}done={kept_in(self.site.notices, notice)}"
        return RedirectResponse(to, 303)

    def download(self, path: Path) -> Response:
        """Never shown in this origin: a document may come from the user's own template."""
        disposition = f"attachment; filename*=utf-8''{quote(path.name, safe='')}"
        kind = "application/pdf" if path.suffix == ".pdf" else "application/octet-stream"
        return Response(path.read_bytes(), media_type=kind, headers={"content-disposition": disposition})
