"""An edit of the catalog as it is reported: what changed, and what to check because of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ...catalog.changes import Change, Edit
from ...catalog.kinds import GEAR_PAIR
from ...catalog.notation.prose import outcome_in
from ...catalog.notation.quoting import located
from ...catalog.records import GearRecord, MaterialRecord
from ...catalog.shipped import shipped_records
from ...catalog.type_tests import TypeTestRecord
from ...templates.messages import Message
from ..assessment.findings.slips import new_slips


@dataclass(frozen=True)
class ValueChange:
    field: str
    old: Any
    new: Any


@dataclass(frozen=True)
class RecordChange:
    action: str  # added, changed or removed
    kind: str
    name: str
    values: tuple[ValueChange, ...]


@dataclass(frozen=True)
class EditReport:
    id: int | None  # None if nothing was stored.
    made_at: datetime | None
    user: str | None
    summary: str
    changes: tuple[RecordChange, ...]
    affected_models: tuple[str, ...]
    warnings: tuple[str, ...]


def record_change(change: Change) -> RecordChange:
    logged = ((path, pair) for path, pair in change.values().items() if path[-1] not in change.unlogged)
    values = tuple(ValueChange(".".join(path), *pair) for path, pair in logged)
    return RecordChange(change.action, change.kind.name, change.name, values)


def _mark_warnings(change: Change) -> Iterator[str]:
    """Warn where a flank's new depths lose or keep the mark of a published variant."""
    for flank in ("right", "left") if isinstance(change.new, GearRecord) else ():
        old, new = getattr(change.old, flank, None), getattr(change.new, flank)
        if new is None or (old and old.depths_um() == new.depths_um()):
            continue
        where = Message("{pair}: the {flank} flank", pair=change.title, flank=Message(flank))
        if new.unconfirmed_variant:
            if new not in (getattr(pair, flank) for pair in shipped_records(GEAR_PAIR)):
                yield Message(
                    "{where} is marked as a published variant; if its depths are your own, set {key}=no",
                    where=where,
                    key=f"{flank}.unconfirmed_variant",
                )
        elif old and old.unconfirmed_variant:
            kept = [name for name, depth in new.depths_um().items() if old.depths_um().get(name) == depth]
            rest = Message("; check {keys}, now taken as yours too", keys=", ".join(kept)) if kept else ""
            yield Message(
                "{where} is no longer marked as a published variant that is not confirmed for production{rest}",
                where=where,
                rest=rest,
            )


def _proof_stress_warnings(change: Change) -> Iterator[str]:
    old, new = change.old, change.new
    if not isinstance(old, MaterialRecord) or not isinstance(new, MaterialRecord):
        return
    other_steel = (old.hardness_hrc, old.yield_strength_mpa) != (new.hardness_hrc, new.yield_strength_mpa)
    if other_steel and new.proof_stress_mpa and new.proof_stress_mpa == old.proof_stress_mpa:
        yield Message(
            "{material} keeps its proof_stress_mpa of {stress:g}; check that it holds",
            material=change.title,
            stress=new.proof_stress_mpa,
        )


def _outcome_warnings(change: Change) -> Iterator[str]:
    """An export states the outcome, so one that is imported with only its verdict changed keeps the old one."""
    test = change.new
    if isinstance(test, TypeTestRecord) and test.outcome != "failed" and outcome_in(test.verdict) == "failed":
        yield Message(
            "type test {name} has outcome = {outcome}, though its verdict says that it failed; "
            '`spiroid set "{name}" --kind type-test outcome=failed` corrects it',
            name=change.name,
            outcome=test.outcome,
        )


def _slip_warnings(change: Change) -> Iterator[str]:
    for slip in new_slips(change.old, change.new) if change.new else ():
        yield located(change.title, ", ".join(slip.fields), slip.cause)


def edit_report(edit: Edit, warnings: Sequence[str] = ()) -> EditReport:
    checks = (_slip_warnings, _mark_warnings, _proof_stress_warnings, _outcome_warnings)
    own = [text for change in edit.changes for check in checks for text in check(change)]
    changes = tuple(map(record_change, edit.changes))
    return EditReport(edit.id, edit.made_at, edit.user, edit.summary, changes, edit.affected_models, (*warnings, *own))
