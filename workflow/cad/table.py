"""The gear data as rows of text, for the terminal, the PDF and the DXF alike."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..mechanics.solids.pair import SolidPair
from ..mechanics.spiroid.geometry.gear import Member
from ..mechanics.spiroid.geometry.modification import ReliefSource
from ..presenting.tables import UNKNOWN
from ..presenting.words import N_, Words
from .gear_data import GearData

MM, UM = N_("mm"), N_("µm")
GIVEN, CALCULATED, ASSUMED = N_("given"), N_("calculated"), N_("assumed")
CHAMFER = N_("Chamfer of the teeth's ends")
RELIEF_ORIGINS = {
    ReliefSource.ASSUMED: (N_("default"), ASSUMED),
    ReliefSource.GIVEN: (N_("by depths"), GIVEN),
    ReliefSource.VARIANT: (N_("published"), N_("unconfirmed")),
    ReliefSource.HOB: (N_("by the hob"), CALCULATED),
    ReliefSource.MEASURED: (N_("by points"), N_("measured")),
}


@dataclass(frozen=True)
class Row:
    label: str
    value: str
    unit: str
    basis: str


@dataclass(frozen=True)
class Section:
    title: str
    rows: tuple[Row, ...]


def gear_table(
    words: Words, data: GearData, pair: SolidPair, members: Sequence[Member] = tuple(Member)
) -> list[Section]:
    """Return a section for the mesh, and one for each of these members."""

    def row(label: str, value: str, unit: str = "", basis: str = CALCULATED) -> Row:
        return Row(words.text(label), value, words.text(unit), words.text(basis))

    def given(label: str, value: float, unit: str = "") -> Row:
        return row(label, words.exact(value), unit, GIVEN)

    def length(label: str, *values_mm: float, basis: str = CALCULATED) -> Row:
        return row(label, " / ".join(words.fixed(value, 3) for value in values_mm), MM, basis)

    def relief(label: str, source: ReliefSource) -> Row:
        origin, basis = RELIEF_ORIGINS[source]
        return row(label, words.text(origin), "", basis)

    worm, wheel, wires = data.worm, data.wheel, data.worm.wires
    mesh = (
        given(N_("Centre distance"), data.center_distance_mm, MM),
        given(N_("Axial module"), data.axial_module_mm, MM),
        row(N_("Ratio"), words.number(data.ratio, 5)),
        length(N_("Clearance at the root"), data.clearance_mm),
        row(N_("Backlash along the worm"), words.fixed(data.backlash_um), UM, _backlash_basis(pair)),
    )
    measuring = (
        (
            row(N_("Wire diameter"), words.exact(wires.diameter_mm), MM, GIVEN if wires.is_given else N_("chosen")),
            length(N_("Size over wires"), wires.size_mm),
            row(N_("Its change with the thickness"), words.fixed(wires.size_per_thickness, 2), N_("mm/mm")),
        )
        if wires
        else (row(N_("Size over wires"), UNKNOWN, MM, ""),)
    )
    thread = (
        row(N_("Form of the thread"), words.text("Archimedean"), "", ASSUMED),
        row(N_("Hand of the thread"), words.text("right-hand"), "", ASSUMED),
        given(N_("Worm starts"), worm.starts),
        length(N_("Axial pitch"), worm.axial_pitch_mm),
        length(N_("Lead of the thread"), worm.lead_mm),
        row(N_("Pitch lead angle"), words.fixed(worm.lead_angle_deg, 3), "°"),
        given(N_("Worm tip diameter"), worm.tip_diameter_mm, MM),
        length(N_("Worm pitch diameter"), worm.pitch_diameter_mm),
        length(N_("Worm root diameter"), worm.root_diameter_mm),
        given(N_("Right profile angle"), worm.right_profile_angle_deg, "°"),
        given(N_("Left profile angle"), worm.left_profile_angle_deg, "°"),
        length(
            N_("Fillet radius, right / left"),
            worm.right_fillet_radius_mm,
            worm.left_fillet_radius_mm,
            basis=ASSUMED if pair.gear.geometry.hob_tip_radius_mm is None else GIVEN,
        ),
        row(
            N_("Thread from / to x"),
            " / ".join(words.exact(x) for x in (worm.thread_from_x_mm, worm.thread_to_x_mm)),
            MM,
            GIVEN if pair.shaft.is_stored else ASSUMED,
        ),
        length(N_("Axial thickness at the pitch diameter"), worm.thickness_mm),
        *measuring,
    )
    teeth = (
        given(N_("Wheel teeth"), wheel.teeth),
        given(N_("Wheel outer diameter"), wheel.outer_diameter_mm, MM),
        given(N_("Wheel inner diameter"), wheel.inner_diameter_mm, MM),
        length(N_("Height of the tooth"), wheel.tooth_height_mm),
        length(N_("From the tips to the worm's axis"), wheel.tip_to_worm_axis_mm),
        length(N_("Arc thickness of the tooth"), wheel.thickness_mm),
        length(N_("– at a diameter of"), wheel.mean_diameter_mm),
        length(N_("– below the tips by"), wheel.addendum_mm),
        row(CHAMFER, UNKNOWN, MM, N_("not given"))
        if wheel.end_chamfer_mm is None
        else given(CHAMFER, wheel.end_chamfer_mm, MM),
        relief(N_("Relief of the right flank"), wheel.right_relief_source),
        relief(N_("Relief of the left flank"), wheel.left_relief_source),
    )
    own = {Member.WHEEL: Section(words.text("Wheel"), teeth), Member.WORM: Section(words.text("Worm"), thread)}
    return [Section(words.text("Worm and wheel"), mesh), *(own[member] for member in Member if member in members)]


def _backlash_basis(pair: SolidPair) -> str:
    return CALCULATED if pair.hob_backlash_mm else GIVEN if pair.backlash_mm else ASSUMED
