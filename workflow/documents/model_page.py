"""What the templates of datasheets and protocols know about a model."""

from dataclasses import dataclass

from ...catalog.records import GEOMETRY_KEYS, GearRecord, StageRecord
from ...catalog.saved_stages import stage_facts
from ..assessment.models.drive_train import Basis
from ..mechanics.spiroid.geometry.gear import Geometry
from ..presenting.phrases import Phrases
from ..presenting.subject import Subject
from ..presenting.tables import UNKNOWN, Cell
from ..presenting.words import N_, Words
from .gear_drawing import gear_drawing

# A saved stage's fact -> its name and unit.
_STAGE_FIELDS = {
    "teeth": (N_("Teeth"), ""),
    "planets": (N_("Planets"), ""),
    "modules_mm": (N_("Modules"), N_("mm")),
    "helix_deg": (N_("Helix angles"), "°"),
    "center_distance_mm": (N_("Centre distance"), N_("mm")),
    "outer_diameter_mm": (N_("Outer diameter"), N_("mm")),
    "ball_diameter_mm": (N_("Ball diameter"), N_("mm")),
    "rated_output_torque_nm": (N_("Output torque checked for endurance"), N_("N·m")),
}


@dataclass(frozen=True)
class Row:
    """A line of a model's gear data, with a cell for each stage."""

    label: str
    unit: str
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class ModelPage:
    subject: Subject
    name: str
    gear_rows: list[Row]
    stage_rows: list[Row]
    drawing: str | None


def model_page(words: Words, subject: Subject) -> ModelPage:
    return ModelPage(
        subject,
        Phrases(words).name(subject),
        gear_rows(words, subject),
        saved_stage_rows(words, subject),
        gear_drawing(words, subject.model.record.gear, subject.geometry),
    )


def gear_rows(words: Words, subject: Subject) -> list[Row]:
    """Tabulate the spiroid stages, from the input to the output."""
    first = subject.model.input_stage
    pairs = [(first, None)] if isinstance(first, GearRecord) else []
    gears: list[tuple[GearRecord, Geometry | None]] = [*pairs, (subject.model.record.gear, subject.geometry)]
    ratios = [stage.ratio for stage in subject.drive_train.stages[-len(gears) :]]
    shown = (Cell(words.number(ratio.value, 4), basis=ratio.basis) if ratio else Cell(UNKNOWN) for ratio in ratios)
    rows = [Row(words.text("Ratio"), "", tuple(shown))]
    has_chamfer = any(gear.end_chamfer_mm is not None for gear, _ in gears)
    for key in (*GEOMETRY_KEYS, *["end_chamfer_mm"] * has_chamfer):
        cells = tuple(_gear_cell(words, key, *gear) for gear in gears)
        rows.append(Row(words.label(key), words.unit(key), cells))
    if pairs:
        named = (Cell(words.recorded(gear.material), basis=Basis.DECLARED) for gear, _ in gears)
        rows.append(Row(words.text("Material"), "", tuple(named)))
    return rows


def saved_stage_rows(words: Words, subject: Subject) -> list[Row]:
    """Tabulate an input stage that is not spiroid. There are no rows if the model has none."""
    stage = subject.model.input_stage
    if not isinstance(stage, StageRecord):
        return []
    facts = stage_facts(stage)
    rows = [Row(words.text("Ratio"), "", (Cell(words.number(abs(stage.ratio), 4), basis=Basis.CALCULATED),))]
    for key, (label, unit) in _STAGE_FIELDS.items():
        if found := getattr(facts, key):
            values = found if isinstance(found, tuple) else (found,)
            text = " / ".join(words.number(value, 3 if key.endswith("_nm") else 4) for value in values)
            rows.append(Row(words.text(label), words.text(unit), (Cell(text, basis=Basis.CALCULATED),)))
    not_rated = Cell(words.text("not rated"))
    efficiency = Cell(words.exact(stage.efficiency), basis=Basis.DECLARED) if stage.efficiency else not_rated
    rows.append(Row(words.text("Efficiency"), "", (efficiency,)))
    return rows if facts.strength_rated else [*rows, Row(words.text("Strength"), "", (not_rated,))]


def _gear_cell(words: Words, key: str, record: GearRecord, rated: Geometry | None) -> Cell:
    if (given := getattr(record, key)) is not None:
        return Cell(words.exact(given), basis=Basis.DECLARED)
    guessed = getattr(rated, key, None)
    return Cell(UNKNOWN) if guessed is None else Cell(words.number(guessed), basis=Basis.ESTIMATED)
