"""A job may end while its page is being made. The page must then still follow it, and not show half a result."""

import threading

import pytest

from spiroid.workflow.running import jobs
from spiroid.workflow.web.common import visit

VALVES = ("valves.csv", b"Tag;Torque\nV-1;900")
REQUESTS = {
    "audit": lambda user: user.get("/audit", model="RZA-S-300"),
    "list of valves": lambda user: user.post("/select", {"action": "list"}, VALVES),
    "rating": lambda user: user.post("/model/rating?name=RZA-S-300"),
    "own page of a job": lambda user: user.post("/model/documents?name=RZA-S-300", {"action": "datasheet"}),
}


@pytest.mark.parametrize("name", REQUESTS)
def test_a_page_shows_a_job_as_it_stood_at_one_moment(user, monkeypatch, name):
    may_end, call, page = threading.Event(), jobs.Worker.call, visit.Visit.page

    def page_after_the_end(self, *arguments, **context):
        may_end.set()
        assert [job.ended.wait(60) for job in self.site.jobs.all()] == [True]
        return page(self, *arguments, **context)

    monkeypatch.setattr(visit, "PATIENCE_S", 0)
    monkeypatch.setattr(visit.Visit, "page", page_after_the_end)
    monkeypatch.setattr(jobs.Worker, "call", lambda *arguments: may_end.wait(60) and call(*arguments))
    shown = REQUESTS[name](user)
    assert shown.status == 200
    assert any("data-job" in found for _, found in shown.tags), shown.text
