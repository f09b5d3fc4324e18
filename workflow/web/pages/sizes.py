"""The ways to open a draft: a model to edit, a copy of one, or a torque and a ratio."""

from functools import partial

from starlette.responses import Response

from ....catalog.store.catalog import open_catalog
from ...design.sizing.first_guess import first_guess
from ...design.sizing.request import SizeRequest
from ...editing.drafts import Draft, new_size_from
from ...errors import BAD_INPUT
from ...presenting.words import N_
from ..common.forms import read_numbers
from ..common.site import Label
from ..common.visit import Visit
from ..common.work import smallest_size

MOST_SUGGESTED = 500


def edit(visit: Visit) -> Response:
    with open_catalog(visit.site.db) as catalog:
        return visit.redirect(visit.site.open_draft(Draft.of(catalog, visit.model().record.designation)))


def copy(visit: Visit) -> Response:
    return visit.redirect(visit.site.open_draft(new_size_from(visit.model().record)))


def show(visit: Visit, faults: dict[str, str] | None = None) -> Response:
    site = visit.site
    return visit.page(
        "size.html",
        422 if faults else 200,
        typed=visit.form,
        faults=faults or {},
        choices=site.choices(),
        designations=site.designations()[:MOST_SUGGESTED],
        drafts=site.unsaved_drafts(),
    )


def start(visit: Visit) -> Response:
    site, form = visit.site, visit.form
    if visit.action == "copy":
        try:
            return visit.redirect(site.open_draft(new_size_from(site.model(form.get("name", "")).record)))
        except BAD_INPUT as error:
            return show(visit, {"name": str(error)})
    numbers, faults = read_numbers(form, ("max_torque_nm", "ratio"), ("peak_torque_nm",))
    if faults:
        return show(visit, faults)
    try:
        family, material = (form.get(key) or None for key in ("family", "material"))
        request = SizeRequest(
            numbers["max_torque_nm"], numbers["ratio"], numbers.get("peak_torque_nm"), family, material=material
        )
        record, notes = first_guess(request, db=site.db)
    except BAD_INPUT as error:
        return show(visit, {"": str(error)})
    if visit.action == "search":
        label = Label(N_("Search for the smallest wheel"), record.designation, view="sized.html", back="/size")
        return visit.start_job(request, partial(smallest_size, request, site.db), label)
    return visit.redirect(site.open_draft(Draft(record, True, None), notes))
