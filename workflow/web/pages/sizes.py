"""The ways to open a draft: a model to edit, a copy of one, or a torque and a ratio."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from pydantic import ValidationError
from starlette.responses import Response

from ....catalog.kinds import field_named
from ....catalog.records import TolerancesRecord
from ....catalog.store.catalog import open_catalog
from ....catalog.validation import faults as record_faults
from ....templates.messages import Message
from ...design.sizing.first_guess import first_guess
from ...design.sizing.request import SizeRequest
from ...design.sizing.service import size, sizing_task
from ...design.whole.service import gearbox_task, size_gearbox
from ...editing.draft_reading import typed_value
from ...editing.drafts import Draft, new_size_from
from ...errors import BAD_INPUT, InputError
from ...mechanics.tolerances.tolerance import Tolerance
from ...presenting.words import N_
from ..common.forms import TOLERANCES, faults_of, read_numbers
from ..common.markup import address
from ..common.site import Label
from ..common.visit import Visit
from ..common.work import on_one_core

MOST_SUGGESTED = 500
SEARCHES = {"search": N_("Search for the smallest wheel"), "whole": N_("Search for the whole gearbox")}
ONLY_WHOLE = Message("only the search for the whole gearbox takes this")
LIMITS = ("bore_mm", "max_outer_diameter_mm")
WHOLE = ("thrust_n", "life_cycles", "stem_turns", "flange")
NUMBERS = ("max_torque_nm", "ratio", "peak_torque_nm", *LIMITS, *WHOLE[:3])
NAMES = ("family", "material", "designation", "flange")
KEYS = (*NAMES[:3], *NUMBERS, "flange", *TOLERANCES)  # Of two that contradict each other, the later is marked.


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
        typed=visit.form or visit.query,
        tolerances=TOLERANCES,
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
    given, faults = _typed(form)
    faults |= faults_of(partial(_prepared, visit), given, max_torque_nm=10.0, ratio=46.0)
    faults |= {"file": ONLY_WHOLE} if visit.has_upload and visit.action != "whole" else {}
    if faults:
        return show(visit, faults)
    request, options = _request(given)
    if visit.action not in SEARCHES:
        record, notes = first_guess(request, db=site.db)
        return visit.redirect(site.open_draft(Draft(record, True, None), notes))
    search, view = (size_gearbox, "whole.html") if visit.action == "whole" else (size, "sized.html")
    options |= {"bearings": visit.upload()} if visit.has_upload else {}
    subject = f"{visit.words.exact(request.torque_nm)} {visit.words.text('N·m')}, {visit.words.exact(request.ratio)}:1"
    label = Label(
        SEARCHES[visit.action], subject, view=view, back=address("/size", **{key: form.get(key) for key in KEYS})
    )
    work = partial(on_one_core, partial(search, request, **options, db=site.db))
    return visit.start_job((request, options), work, label)


def _typed(form: Mapping[str, str]) -> tuple[dict[str, Any], dict[str, str]]:
    """Return what the form gives, by its keys, and the causes for what cannot be read."""
    numbers, faults = read_numbers(form, NUMBERS[:2], NUMBERS[2:])
    read: dict[str, Any] = {**numbers, **{key: text for key in NAMES if (text := form.get(key, "").strip())}}
    given = {key: read[key] for key in KEYS if key in read}
    for key in TOLERANCES:
        try:
            if (limits := typed_value(field_named(key), form.get(key, ""))[0]) is not None:
                ((kind, band_um),) = TolerancesRecord(**{key.rpartition(".")[2]: limits}).limits_um().items()
                given[key] = Tolerance(kind, *band_um)
        except ValidationError as error:
            faults[key] = record_faults(TolerancesRecord, error)[0][1]
        except ValueError as error:
            faults[key] = str(error)
    return given, faults


def _request(given: Mapping[str, Any]) -> tuple[SizeRequest, dict[str, Any]]:
    """Return the request, and the further arguments of a search."""
    own = {key: value for key, value in given.items() if key in SizeRequest.__dataclass_fields__}
    options = {key: given[key] for key in WHOLE if key in given}
    tolerances = [given[key] for key in TOLERANCES if key in given]
    return SizeRequest(given["max_torque_nm"], **own), options | ({"tolerances": tolerances} if tolerances else {})


def _prepared(visit: Visit, given: Mapping[str, Any]) -> None:
    """Refuse what the chosen way would refuse at its start, and what it would pass over."""
    (request, options), db = _request(given), visit.site.db
    if visit.action == "whole":
        gearbox_task(request, **options, db=db)
    elif given.keys() & WHOLE:
        raise InputError(ONLY_WHOLE)
    elif visit.action in SEARCHES:
        sizing_task(request, None, options.get("tolerances", ()), None, db)
    elif options or given.keys() & LIMITS:
        raise InputError("a first guess does not take this; a search does")
    else:
        first_guess(request, db=db)
