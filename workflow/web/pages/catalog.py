"""The catalog: search, sort, verdicts, and torque against mass."""

from functools import partial

from starlette.responses import Response

from ...editing.listing import listing
from ...presenting.words import N_
from ..common import work
from ..common.charts import CHART_SIZE, torque_against_mass
from ..common.site import Label
from ..common.visit import Visit


def show(visit: Visit) -> Response:
    asked = {key: visit.query.get(key, "") for key in ("search", "family", "sort")}
    page = visit.query.get("page", "")
    found = listing(
        asked["search"],
        family=asked["family"] or None,
        order=asked["sort"].removeprefix("-") or "designation",
        descending=asked["sort"].startswith("-"),
        page=int(page[:9]) if page.isdecimal() else 1,
        db=visit.site.db,
    )
    chart = torque_against_mass(found.found)
    return visit.page(
        "catalog.html",
        listing=found,
        asked=asked,
        families=visit.site.choices()["family"],
        chart=chart,
        size=CHART_SIZE,
    )


def rate_every_model(visit: Visit) -> Response:
    label = Label(N_("Rating of every model"), view="rated_all.html")
    return visit.start_job((), partial(work.rate_every_model, visit.site.db), label)
