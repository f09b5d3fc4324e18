import pickle
import shutil
from html.parser import HTMLParser

import httpx
import pytest

from spiroid.workflow import api
from spiroid.workflow.running import jobs
from spiroid.workflow.running.worker import with_progress
from spiroid.workflow.web.common import visit, work

NOT_SENT = ("checkbox", "file")


class WorkerInThisProcess:
    """Saves the second that a real one takes to start. The work and its result still have to travel."""

    is_alive = True

    def call(self, work, progress):
        return pickle.loads(pickle.dumps(with_progress(pickle.loads(pickle.dumps(work)), progress)))

    def stop(self):
        pass


class Page(HTMLParser):
    """What a reader sees of an answer, and what its forms hold."""

    def __init__(self, response):
        super().__init__()
        self.response, self.status, self.url = response, response.status_code, str(response.url)
        self.tags, self.fields, self.forms, self._texts, self._open = [], {}, [], [], None
        self.feed(response.text)
        self.text = " ".join(" ".join(self._texts).split())

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.tags.append((tag, found))
        if tag == "form":
            self.forms.append({"to": found.get("action", self.url), "buttons": [], "fields": {}})
        elif tag == "button" and self.forms:
            self.forms[-1]["buttons"].append(found.get("value", ""))
        elif tag == "input" and "name" in found and ("checked" in found or found.get("type") not in NOT_SENT):
            self._hold(found["name"], found.get("value", "on" * ("checked" in found)))
        elif tag in ("select", "textarea"):
            self._open = tag, found["name"]
        elif tag == "option" and self._open and ("selected" in found or self._open[1] not in self.forms[-1]["fields"]):
            self._hold(self._open[1], found.get("value", ""))

    def handle_endtag(self, tag):
        if self._open and tag == self._open[0]:
            self._hold(self._open[1], self.forms[-1]["fields"].get(self._open[1], ""))
            self._open = None

    def handle_data(self, data):
        self._texts.append(data)
        if self._open and self._open[0] == "textarea":
            self._hold(self._open[1], data)

    def _hold(self, name, value):
        self.fields[name] = self.forms[-1]["fields"][name] = value

    def form_with(self, action):
        return next(form for form in self.forms if action in form["buttons"] and "page" in form["fields"])

    def faults(self):
        """The keys of the fields that are marked."""
        return {found["name"] for _, found in self.tags if "aria-invalid" in found}

    def links(self, start):
        return [found["href"] for tag, found in self.tags if tag == "a" and found["href"].startswith(start)]


class User:
    def __init__(self, address):
        self.address, self.origin = address, address.partition("/?")[0]
        self.http = httpx.Client(base_url=self.origin, follow_redirects=True, trust_env=False, verify=False, timeout=90)

    def get(self, path, /, **query):
        return Page(self.http.get(path, params=query or None))

    def post(self, path, form=None, file=None):
        return Page(self.http.post(path, data=form, files=file and {"file": file}, headers={"origin": self.origin}))

    def press(self, page, action="", typed=None):
        """Send the form of this button as a browser would, with these texts typed into it."""
        form = page.form_with(action)
        assert (typed or {}).keys() <= form["fields"].keys() | {"include_hidden"}
        return self.post(form["to"], form["fields"] | (typed or {}) | {"action": action})

    def type(self, page, typed):
        """Type into a draft's form, whose script then has it checked."""
        form = page.form_with("save")
        form["fields"] |= typed
        return self.http.post(f"{form['to']}/preview", data=form["fields"]).json()


@pytest.fixture(scope="session")
def shipped_catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("web") / "catalog.sqlite"
    api.list_models(db=path)
    return path


@pytest.fixture
def stranger(shipped_catalog, own_database, monkeypatch):
    """Knows the port of a running server, and has not opened its address yet."""
    shutil.copy(shipped_catalog, own_database)
    monkeypatch.setattr(jobs, "Worker", WorkerInThisProcess)
    monkeypatch.setattr(visit, "PATIENCE_S", 80)
    monkeypatch.setattr(work, "_drawing", lambda words, gear, beside: f"data:,{gear.wheel_outer_diameter_mm}")
    with api.serve(browser=False) as server:
        visitor = User(server.address)
        visitor.server = server
        with visitor.http:
            yield visitor


@pytest.fixture
def user(stranger):
    stranger.http.get(stranger.address.replace("/?", "/static/icon.svg?"))
    return stranger
