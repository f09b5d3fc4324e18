"""Selection for one valve, or for a list of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from starlette.responses import Response

from ....catalog.exchange.tables.table import AT, SKIPPED, plain_heading
from ....catalog.notation.quoting import quoted
from ....catalog.store.catalog import open_catalog
from ...errors import BAD_INPUT, InputError
from ...mechanics.spiroid.geometry.feasibility import TORQUE_RANGE_NM
from ...presenting.output import file_name
from ...presenting.words import N_
from ...running.jobs import Job
from ...selection.product_range import ProductRange
from ...selection.service import select
from ...selection.valve import valve_of
from ...selection.valve_list import wording
from ...selection.valve_list.questions import remember_answers
from ...selection.valve_list.reading import ReadColumn
from ...selection.valve_list.service import ValveListSelection, select_valves
from ...selection.valve_list.terms import FIGURES, Role
from ..common.forms import ENCODINGS, faults_of, read_numbers
from ..common.markup import address
from ..common.site import Label, Notice, kept_in
from ..common.visit import Visit
from ..common.work import valves_document

TORQUES = ("torque_nm", "break_torque_nm", "peak_torque_nm", "mast_nm", "actuator_torque_nm")
NUMBERS = ("safety", "max_rim_pull_n", "thrust_n", "cycles", "turns")
FIELDS = (*TORQUES, *NUMBERS, "drive", "motion", "flange")
MOST_VALVES, MOST_COLUMNS = 1000, 300  # on the page; its files hold all
_AS_RECOGNISED: dict[str, Any] = {"columns": {}, "encoding": None, "include_hidden": False, "exact": False}
# The arguments of `select` that `valve_of` knows by other names.
_OF_THE_VALVE = {
    "peak_torque_nm": "peak_nm",
    "break_torque_nm": "break_nm",
    "actuator_torque_nm": "actuator_nm",
    "max_rim_pull_n": "pull_n",
}


def _request(visit: Visit, typed: Mapping[str, str], torques: Sequence[str]) -> tuple[dict[str, Any], dict[str, str]]:
    """Return the arguments of a selection and their faults. A list has no `torques` of its own."""
    needed = torques[:1] if not typed.get("break_torque_nm", "").strip() else ()
    numbers, faults = read_numbers(typed, needed, (*torques, *NUMBERS))
    names = {key: name for key in ("drive", "flange") if (name := typed.get(key, "").strip())}
    given = {"multi_turn": typed.get("motion") == "multi-turn", **names, **numbers}

    def check(request: dict[str, Any]) -> None:
        own = {_OF_THE_VALVE.get(key, key): value for key, value in request.items()}
        # A list's rows may be multi-turn, whatever the form says.
        own["multi_turn"] |= not torques
        valve_of(**own)

    unset = dict.fromkeys(("peak_torque_nm", "drive", "max_rim_pull_n", "flange"))
    faults |= faults_of(check, given, torque_nm=TORQUE_RANGE_NM[0], safety=1.0, multi_turn=False, **unset)
    if "flange" in names:
        with open_catalog(visit.site.db) as catalog:
            known = ProductRange(catalog).known_flange
        faults |= faults_of(lambda one: known(one["flange"]), {"flange": names["flange"]})
    return given, faults


def _form(visit: Visit, typed: Mapping[str, str], faults: dict[str, str], job: Job[Label] | None = None) -> Response:
    return visit.page("select.html", 422 if faults else 200, typed=typed, faults=faults, job=job, wording=wording)


def show(visit: Visit) -> Response:
    if not visit.query.keys() & FIELDS:
        return _form(visit, {}, {})
    request, faults = _request(visit, visit.query, TORQUES)
    if faults:
        return _form(visit, visit.query, faults)
    work = partial(select, **request, db=visit.site.db)
    subject = visit.query.get("break_torque_nm") or visit.query["torque_nm"]
    job = visit.job_of_page((request, visit.site.stamp().last_edit), work, N_("Selection"), subject)
    return _form(visit, visit.query, {}, job)


def submit(visit: Visit) -> Response:
    if visit.action != "list":
        asked = address("/select", **{key: visit.form.get(key) for key in FIELDS})
        return visit.redirect(asked if "?" in asked else "/select?torque_nm=")
    request, faults = _request(visit, visit.form, ())
    try:
        if not faults:
            return _to_list(visit, {"path": visit.upload(), **_AS_RECOGNISED, "answers": {}, "buyer": None, **request})
    except BAD_INPUT as error:
        faults = {"": str(error)}
    return _form(visit, visit.form, faults)


def _to_list(visit: Visit, asked: dict[str, Any], notice: Notice | None = None) -> Response:
    return visit.redirect(f"/select/{kept_in(visit.site.valve_lists, asked)}", notice)


def show_list(visit: Visit, refusal: str | None = None) -> Response:
    site, asked, footnotes = visit.site, visit.one_of(visit.site.valve_lists), wording.Footnotes(visit.words)
    work = partial(select_valves, **asked, db=site.db)
    job = visit.job_of_page((visit.here, site.stamp().last_edit), work, N_("Selection"), asked["path"].name)
    found: ValveListSelection | None = job.result
    if found:
        site.selections_shown[job.id] = found
    return visit.page(
        "select_list.html",
        422 if refusal else 200,
        asked=asked,
        job=job,
        rows=[(valve, footnotes.cite(valve)) for valve in found.valves[:MOST_VALVES]] if found else [],
        footnotes=list(footnotes.numbers),
        wording=wording,
        columns=_columns(found, asked["columns"]) if found else [],
        encodings=ENCODINGS,
        refusal=refusal,
    )


@dataclass(frozen=True)
class _Column:
    called: str  # by a correction
    place: str
    heading: str
    samples: list[str]
    read: ReadColumn | None


def _columns(found: ValveListSelection, corrected: Mapping[str, str]) -> list[_Column]:
    """A column is called by its heading, which can be kept for the buyer, unless that might mean another column too."""
    read = {each.cell: each for each in found.columns}
    tables = [table for _, own in found.sheets for table in own]
    listed = [(table, each) for table in tables for each in table.columns if table.texts(each)][:MOST_COLUMNS]
    subjects = [plain_heading(each.subject) for table in tables for each in table.columns]
    columns = []
    for table, each in listed:
        place = table.place(each)
        is_plain = not each.heading or sum(plain_heading(each.subject) in other for other in subjects) == 1
        called = each.subject if is_plain and AT + place not in corrected else AT + place
        columns.append(_Column(called, place, each.heading, table.texts(each)[:3], read.get(place)))
    return columns


def _as_corrected(visit: Visit) -> dict[str, Any]:
    """Return how the form says that the file is to be read."""
    columns = {}
    for called, key, unit, read_as in visit.rows("heading", "key", "unit", "read"):
        role = key or (read_as if unit else "")
        if unit and role != SKIPPED and not (role in FIGURES and FIGURES[Role(role)].unit):
            said = {"heading": quoted(called), "unit": quoted(unit)}
            raise InputError("{heading} is read as no torque or force, so it cannot be in {unit}", **said)
        if called and role:
            columns[called] = f"{role}, {unit}" if unit and role != SKIPPED else role
    encoding = visit.form["encoding"] if visit.form.get("encoding") in ENCODINGS else None
    return {"columns": columns, "encoding": encoding} | {key: key in visit.form for key in ("include_hidden", "exact")}


def submit_list(visit: Visit) -> Response:
    site, form, asked = visit.site, visit.form, visit.one_of(visit.site.valve_lists)
    shown, buyer = site.selections_shown.get(form.get("shown", "")), form.get("buyer", "").strip() or None
    try:
        if visit.action == "read":
            return _to_list(visit, asked | _as_corrected(visit))
        if visit.action == "answer":
            given = dict(text.rpartition("=")[::2] for (text,) in visit.rows("answer") if text)
            given |= {subject: figure for subject, figure in visit.rows("subject", "figure") if figure}
            return _to_list(visit, asked | {"answers": asked["answers"] | given})
        if visit.action == "forget":
            return _to_list(visit, asked | {"answers": {}})
        if visit.action == "buyer":
            return _to_list(visit, asked | {"buyer": buyer})
        shown = shown or select_valves(**asked, db=site.db)
        if visit.action == "remember":
            with open_catalog(site.db) as catalog:
                told, *cautions = (
                    wording.note_text(visit.words, each) for each in remember_answers(catalog, buyer, shown.answers)
                )
            return _to_list(visit, asked | {"buyer": buyer}, Notice(told, cautions=tuple(cautions)))
    except BAD_INPUT as error:
        return show_list(visit, str(error))
    lang, suffix = visit.document_format(".xlsx", ".pdf", ".html")
    path = site.new_folder() / file_name(asked["path"].stem, "selection", lang, suffix)
    is_current = (job := site.jobs.get(form.get("shown", ""))) and job.label.last_edit == site.stamp().last_edit
    work = partial(
        valves_document,
        shown,
        None if is_current else asked | {"db": site.db},
        path,
        lang,
        site.company,
        site.templates,
    )
    label = Label(N_("Gearbox selection"), asked["path"].name, view="download.html", back=visit.here)
    return visit.start_job(path, work, label)
