"""The records beside the models: families, materials, flanges and type tests."""

from typing import Any

from starlette.responses import Response

from ....catalog.kinds import FAMILY, FLANGE, MATERIAL, TYPE_TEST, Kind, kind_named
from ....catalog.store.catalog import open_catalog
from ...editing.drafts import Draft
from ...presenting.words import N_
from ..common.markup import address
from ..common.visit import Visit

# Each kind's title, and the fields that its list shows.
LISTS: dict[Kind[Any], tuple[str, tuple[str, ...]]] = {
    FAMILY: (N_("Families"), ("motion", "drive", "wp_limit_um", "description")),
    MATERIAL: (N_("Materials"), ("yield_strength_mpa", "proof_stress_mpa", "allowable_bending_mpa", "hardness_hrc")),
    FLANGE: (N_("Flanges"), ("max_torque_nm", "max_thrust_n", "bolt_circle_mm", "bolts", "thread", "checked")),
    TYPE_TEST: (N_("Type tests"), ("model", "end_date", "cycles_run", "static_test_torque_nm", "outcome")),
}


def _kind(visit: Visit) -> Kind[Any]:
    return kind_named(visit.query.get("kind", FAMILY.name), tuple(LISTS))


def show(visit: Visit) -> Response:
    kind = _kind(visit)
    with open_catalog(visit.site.db) as catalog:
        records = catalog.records(kind)
    return visit.page("records.html", kind=kind, records=records, lists=LISTS, model=None)


def show_tests(visit: Visit) -> Response:
    model = visit.model()
    return visit.page("records.html", kind=TYPE_TEST, records=model.tests, lists=LISTS, model=model)


def edit(visit: Visit) -> Response:
    """Open a draft of the record that is named, or else of a new one."""
    kind, name = _kind(visit), visit.query.get("name")
    with open_catalog(visit.site.db) as catalog:
        draft = Draft.of(catalog, name, kind) if name else Draft.blank(kind)
    if not name:
        draft = draft.with_typed({"model": visit.query.get("model", "")})
    return visit.redirect(visit.site.open_draft(draft, back=visit.back or address("/records", kind=kind.name)))
