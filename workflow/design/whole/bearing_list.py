"""The bearings that a shop can buy."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from ....catalog.exchange.lists import Listing
from ....catalog.fields import optional, required
from ....catalog.kinds import Kind
from ....catalog.names import name_key
from ....catalog.notation.quoting import located, quoted, with_warnings
from ....catalog.part_checks import impossible_bearing
from ....catalog.parts import BearingKind, BearingRecord
from ....catalog.validation import validated
from ....catalog.values import Name, NonNegative, OptionalName, Positive, Record
from ....templates.messages import Message, Note, Refusal, as_message, note
from ...assessment.models.part_inputs import bearing_of
from ...errors import BAD_INPUT, InputError
from .supports import ChosenBearing

# The beginnings of the words, in English and in Russian, that tell a bearing's kind.
_AXIAL, _PLAIN = ("thrust", "axial", "упорн"), ("bush", "plain", "sleeve", "ring", "washer", "втулк", "скольж", "кольц")
_ROLLING = {"needle": ("needle", "игол"), "roller": ("roller", "ролик"), "ball": ("ball", "шарик")}
_COMBINED = {"tapered_roller": ("taper", "конич"), "angular_ball": ("angular", "радиально-упорн")}
_CONSTRUCTIONS = {"drawn_cup": ("drawn", "штамп"), "machined": ("machined", "точен", "массив")}


def _says(text: str, stems: tuple[str, ...]) -> bool:
    return any(name_key(stem) in name_key(text) for stem in stems)


def _kind(text: Any) -> str:
    """Read a kind as catalogs word it, such as `Thrust ball bearing` or `needle roller`."""
    said = str(text).casefold().replace("bearing", "")
    if combined := [kind for kind, stems in _COMBINED.items() if _says(said, stems)]:
        return combined[0]
    if rolling := [kind for kind, stems in _ROLLING.items() if _says(said, stems)]:
        return f"thrust_{rolling[0]}" if _says(said, _AXIAL) else rolling[0]
    if _says(said, _PLAIN):
        return "thrust_ring" if _says(said, _AXIAL) else "bush"
    raise Refusal("{text} is no kind of bearing, such as needle, ball, thrust roller or bush", text=quoted(str(text)))


class ListedBearing(Record):
    """A row of the list of bearings."""

    designation: Name = required(
        "Designation", "designation [bearing bearings], bearing [name number], bearings [name number], name, number, id"
    )
    kind: Annotated[BearingKind, BeforeValidator(_kind)] = required("Kind", "type [bearing bearings], kind")
    bore_mm: Positive = required("Bore", "bore [diameter d], inner diameter [d], fw")
    outer_diameter_mm: Positive = required("Outer diameter", "outer diameter [d], od")
    width_mm: Positive = required("Width", "width [b h t], tallness [h t], b")
    static_rating_n: Positive | None = optional("Static rating", "static rated [load c0], static load [c0], c0, c0r")
    construction: OptionalName = optional("Construction")
    required_safety: Positive | None = optional("Required safety factor")
    allowable_tilt_mrad: Positive | None = optional("Allowable tilt")
    clearance_um: NonNegative | None = optional("Clearance")
    lining: OptionalName = optional("Lining")
    allowable_pressure_mpa: Positive | None = optional("Allowable pressure", "allowable давление")


BEARINGS = Listing(
    Kind("bearing", "bearings", ListedBearing, ("designation",)),
    Message("bearings"),
    Message("a designation, a kind, the bore, the outer diameter, the width and the static rating"),
    most=5000,
)


@dataclass(frozen=True)
class BearingList:
    bearings: tuple[ChosenBearing, ...]
    warnings: tuple[Note, ...]


def read_bearings(path: Path) -> BearingList:
    """Read the list of bearings. Each row must be a bearing that a model could have, with its rating."""
    rows, remarks = BEARINGS.read(path)
    try:
        bearings = tuple(_bearing(row, located(str(path), place)) for place, row in rows)
    except BAD_INPUT as error:  # A remark may name the column that was not understood.
        raise InputError(with_warnings(as_message(str(error)), remarks)) from None
    warnings = [note("stock_file", source=path.name, remark=remark) for remark in remarks]
    unused = sum(each.kind in _COMBINED for each in bearings)
    return BearingList(bearings, (*warnings, *([note("bearings_not_used", count=unused)] if unused else ())))


def _bearing(row: ListedBearing, where: str) -> ChosenBearing:
    fields = row.model_dump(exclude_none=True) | {"name": row.designation, "member": "worm", "position_mm": 0}
    if row.construction:
        known = (kind for kind, stems in _CONSTRUCTIONS.items() if _says(row.construction, stems))
        fields["construction"] = next(known, row.construction)
    record = validated(BearingRecord, fields | {"thrust": "both" if row.kind.startswith("thrust") else None}, where)
    for fault in impossible_bearing(record):
        raise InputError(located(where, fault.fields[0].rpartition(".")[2], fault.cause))
    key = "allowable_pressure_mpa" if record.is_plain else "static_rating_n"
    if getattr(record, key) is None:
        raise InputError(located(where, key, Message("is required of a {kind}", kind=record.kind_label)))
    return ChosenBearing(**vars(bearing_of(record)), designation=row.designation)
