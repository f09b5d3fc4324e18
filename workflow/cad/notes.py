"""What an export and the table of gear data assume and warn of, and the text of the files' headers."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from ...templates.messages import Note, note
from ..mechanics.solids.interference import uncovered_contact_mm, undercut_reached_mm
from ..mechanics.solids.pair import SolidPair
from ..mechanics.solids.shaft import depth_in_the_teeth_mm, neck_diameter_mm
from ..mechanics.spiroid.geometry.gear import Flank, Member
from ..mechanics.spiroid.geometry.modification import ReliefSource, relief_source
from ..mechanics.spiroid.rating.assumptions import relief_notes, relief_warnings
from .gear_data import GearData


def table_notes(pair: SolidPair) -> Iterator[Note]:
    """Yield the assumptions behind the thread's thickness and its size over wires."""
    thinning_um, backlash_um = 1000 * pair.profile.thinning_mm, 1000 * pair.whole_backlash_mm
    if thinning_um >= 0.5:
        yield note("cad_thinned", thinning_um=thinning_um, backlash_um=backlash_um)
    elif backlash_um < 0.5:
        yield note("cad_no_backlash")
    yield note("cad_wires")


def table_warnings(data: GearData) -> Iterator[Note]:
    if data.worm.wires is None:
        yield note("cad_no_wire")


def body_notes(pair: SolidPair, members: Sequence[Member]) -> Iterator[Note]:
    geometry, shaft = pair.gear.geometry, pair.shaft
    yield note("cad_axes", distance_mm=geometry.center_distance_mm, flank=pair.touching.value)
    if geometry.hob_tip_radius_mm is None:
        yield note("fillet_assumed", **{flank.value: geometry.fillet_radius_mm(flank) for flank in Flank})
    if Member.WHEEL in members:
        yield from relief_notes(pair.gear, list(Flank))
        yield note("cad_ring", rim_mm=geometry.rim_mm)
        if geometry.end_chamfer_mm:
            yield note("cad_chamfer", chamfer_mm=geometry.end_chamfer_mm)
        elif geometry.end_chamfer_mm is None:
            yield note("cad_no_chamfer")
        if pair.reach.undercut_x_mm is not None:
            yield note("cad_undercut")
    if Member.WORM in members:
        start, end = shaft.thread_x_mm
        if shaft.is_stored:
            yield note("cad_shaft_stored", from_mm=start, to_mm=end)
        else:
            yield note("cad_shaft_assumed", from_mm=start, to_mm=end, diameter_mm=neck_diameter_mm(geometry))
        for groove in shaft.grooves:
            yield note("cad_groove", from_mm=groove.from_x_mm, to_mm=groove.to_x_mm, diameter_mm=groove.diameter_mm)
        yield from table_notes(pair)


def body_warnings(pair: SolidPair, members: Sequence[Member]) -> Iterator[Note]:
    gear = pair.gear
    for flank in Flank if Member.WHEEL in members else ():
        if relief_source(gear, flank) is ReliefSource.ASSUMED:
            yield note("cad_relief_assumed", flank=flank.value)
        yield from relief_warnings(gear, flank)
    if Member.WORM in members and pair.shaft.is_stored:
        if contact_mm := uncovered_contact_mm(gear, tuple(pair.stored_shaft)):
            yield note("cad_short_thread", from_mm=contact_mm[0], to_mm=contact_mm[1])
        if undercut_mm := undercut_reached_mm(gear, tuple(pair.stored_shaft)):
            yield note("cad_long_thread", from_mm=undercut_mm)
        plain = (*pair.shaft.before, *pair.shaft.after)
        for step in (step for step in plain if depth_in_the_teeth_mm(gear.geometry, step)):
            free_mm = -2 * gear.geometry.wheel_tip_z_mm
            yield note("cad_step_collides", from_mm=step.from_x_mm, to_mm=step.to_x_mm, diameter_mm=free_mm)


_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_LATIN = "a,b,v,g,d,e,e,zh,z,i,y,k,l,m,n,o,p,r,s,t,u,f,kh,ts,ch,sh,shch,,y,,e,yu,ya"
_LETTERS = dict(zip(_RUSSIAN, _LATIN.split(","), strict=True))
_SPELLING = str.maketrans(
    {**_LETTERS, **{letter.upper(): latin.capitalize() for letter, latin in _LETTERS.items()}}
    | {"µ": "u", "°": " deg", "−": "-", "·": "*", "π": "pi", "'": "`", "\\": "/"}
)


def ascii_text(text: str) -> str:
    spelt = unicodedata.normalize("NFKD", text.translate(_SPELLING))
    return re.sub(r"[^ -&(-\[\]-~]", "_", re.sub("[\u0300-\u036f]", "", spelt))
