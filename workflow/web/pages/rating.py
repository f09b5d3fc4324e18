"""A model's rating, with the maps of its flanks."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from starlette.responses import Response

from ....catalog.exchange.resolving import Designation
from ...assessment.checks import Check
from ...mechanics.spiroid.geometry.feasibility import require_torque
from ...presenting.subject import Subject
from ...presenting.words import N_
from ...rounding import significant
from ..common.charts import MAP_SIZE, flank_pictures
from ..common.forms import faults_of, read_numbers
from ..common.markup import value_text
from ..common.site import Label
from ..common.visit import Visit
from ..common.work import rated_subject, stored_subject

RATING = N_("Rating")


def show(visit: Visit) -> Response:
    model = visit.model()
    job = visit.find_job(RATING, model)
    subject, overview = stored_subject(model, visit.site.db)
    if not subject.rating and job and job.state == "done":  # an estimate, a refusal, or a read-only catalog
        subject = job.result
    maps = _maps(visit, subject) if subject.rating and not subject.estimated else None
    return visit.page("model_rating.html", model=model, subject=subject, overview=overview, job=job, maps=maps)


def start(visit: Visit) -> Response:
    model = visit.model()
    work = partial(rated_subject, model, visit.site.db, estimate=visit.action == "estimate")
    return visit.start_job(model, work, Label(RATING, model.record.designation, visit.here))


def _maps(visit: Visit, subject: Subject) -> dict[str, Any]:
    """Of the load case that the query names; else of the check that is least met, or of the case that governs."""
    rating, name = subject.rating, Designation(subject.designation)
    assert rating
    typical = rating.typical_errors
    unmet = _unmet_cases((*rating.checks, *(typical.checks if typical else ())))
    declared_nm = rating.max_torque_nm or significant(rating.allowable_torque_nm, down=True)
    first = unmet[0] if unmet else (rating.flank.value, rating.error_case, declared_nm)
    given, faults = read_numbers(visit.query, (), ("torque_nm",))
    flank, case = visit.query.get("flank", first[0]), visit.query.get("error_case", first[1])
    torque_nm = given.get("torque_nm", first[2])
    faults |= faults_of(lambda one: require_torque(one["torque_nm"]), given, torque_nm=declared_nm)
    assumed = {each.name: each for each in (typical.error_cases if typical else ())}
    work = partial(flank_pictures, name, torque_nm, flank, assumed.get(case, case), visit.site.db)
    key = (name, rating.input_hash, torque_nm, flank, case)
    return {
        "job": None if faults else visit.job_of_page(key, work, N_("Maps of the flank"), name),
        "typed": {"torque_nm": value_text(visit.words, torque_nm), "flank": flank, "error_case": case, **visit.query},
        "cases": [*(each.name for each in rating.error_cases), *assumed],
        "assumed": assumed,
        "unmet": unmet,
        "shown": (flank, case, torque_nm),
        "faults": faults,
        "size": MAP_SIZE,
    }


def _unmet_cases(checks: Sequence[Check]) -> list[tuple[str, str, float]]:
    """List the flank, the error case and the mesh's torque of each check that is not met, the least met first."""
    unmet = sorted((each for each in checks if each.passed is False), key=lambda each: -each.utilisation)
    found = ((each.place, each.mesh_torque_nm or each.torque_nm) for each in unmet if each.value is not None)
    return list(dict.fromkeys((x.flank.value, x.error_case, significant(nm, 6)) for x, nm in found if x))
