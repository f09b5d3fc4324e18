"""The options that `contact`, `check` and `rate` share."""

import re
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any

import typer

from ....catalog.notation.measures import DEVIATION, LENGTH, PLAIN, Measure
from ....catalog.notation.numbers import sharing_a_unit
from ....catalog.notation.quoting import quoted
from ....templates.messages import Message, joined
from ...mechanics.spiroid.geometry.gear import ERROR_KINDS, MAX_FACETS, Facets, Flank, Member, even_facets
from ...mechanics.spiroid.loading.settings import MAX_PHASES, Grid, Roughness, Solver
from ...mechanics.tolerances.tolerance import Tolerance
from .catalog_output import column_keys
from .options import parse_number, quantity_option

GridOption = Annotated[Grid, typer.Option(help="Size of the cells and of the steps between phases.")]
ErrorOption = Annotated[
    list[str] | None,
    typer.Option(
        "--error",
        metavar="KIND=UM",
        help=f"A production error, in µm or with a unit (lead=0.12mm); repeatable. Kinds: {', '.join(ERROR_KINDS)}.",
    ),
]
FacetsOption = Annotated[
    str | None,
    typer.Option(
        metavar="UM/N",
        help="Tool marks, in µm or with a unit: height/crests (100/6, 0.1mm/6), or a height each (100:40:40). "
        f"At most {MAX_FACETS}.",
    ),
]
FacetsOnOption = Annotated[Member, typer.Option(help="The member that has the facets.")]
MeasuredOption = Annotated[
    list[str] | None,
    typer.Option(
        "--measured", metavar="FLANK=FILE", help="Measured points of a flank, as in right=points.csv; repeatable."
    ),
]
PointColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column", metavar="HEADING=KEY", help="With --measured: read a column as this key, or skip it with -."
    ),
]
VerboseOption = Annotated[bool, typer.Option("--verbose", "-v", help="Also print the details and every assumption.")]
NominalOption = Annotated[bool, typer.Option("--nominal", help="Leave out the stored errors (so does giving --error).")]
WpLimitOption = Annotated[
    float | None,
    quantity_option(DEVIATION, "--wp-limit", help="Limit on w_p. Default: the model's or its family's."),
]


@dataclass(frozen=True)
class SolverOptions:
    """The state of the flanks, and how their contact is solved."""

    error: ErrorOption = None
    facets: FacetsOption = None
    facets_on: FacetsOnOption = Member.WHEEL
    roughness: Annotated[
        str | None,
        typer.Option(
            metavar="RP/SM[/SEED]", help="Rough flanks: peak height Rp in µm and spacing Sm in mm, or each with a unit."
        ),
    ] = None
    measured: MeasuredOption = None
    column: PointColumnOption = None
    grid: GridOption = Grid.NORMAL
    phases: Annotated[
        int | None,
        typer.Option(
            metavar="N", help=f"Evenly spaced phases in a pitch, 1 to {MAX_PHASES}. Default: as the gear needs."
        ),
    ] = None
    solver: Annotated[Solver, typer.Option(help="The relaxation solver is a slower, independent check.")] = (
        Solver.ACTIVE_SET
    )

    def arguments(self, flank: Flank | None = None) -> dict[str, Any]:
        """Read the options into the arguments of `api.contact`. A measured file that names no flank is of `flank`."""
        return {
            "errors_um": parse_errors(self.error),
            "facets": parse_facets(self.facets, self.facets_on),
            "roughness": parse_roughness(self.roughness),
            **({"measured": parse_measured(self.measured, self.column, flank)} if self.measured or self.column else {}),
            **{name: getattr(self, name) for name in ("grid", "phases", "solver")},
        }


@dataclass(frozen=True)
class RatingOptions(SolverOptions):
    """All the ways in which `check` and `rate` can depart from the model as the catalog has it."""

    wp_limit: WpLimitOption = None
    nominal: NominalOption = False

    def arguments(self, flank: Flank | None = None) -> dict[str, Any]:
        return super().arguments(flank) | {"wp_limit_um": self.wp_limit, "nominal": self.nominal}

    def as_typed(self) -> str:
        """Write the options that differ from their defaults as on a command line."""
        typed = []
        for field in fields(self):
            flag, value = f"--{field.name.replace('_', '-')}", getattr(self, field.name) or field.default
            for each in value if isinstance(value, list) else [value] * (value != field.default):
                typed.append(
                    flag if each is True else f"{flag} {each:g}" if isinstance(each, float) else f"{flag} {each}"
                )
        return " ".join(typed)


def _number(text: str, option: str, measure: Measure = DEVIATION) -> float:
    try:
        return parse_number(text, measure)
    except typer.BadParameter as error:
        raise typer.BadParameter(error.message, param_hint=option) from None


def _malformed(text: str, option: str, form: str) -> typer.BadParameter:
    return typer.BadParameter(
        Message("{text} is not of the form {form}", text=quoted(text), form=form), param_hint=option
    )


def _whole(text: str, option: str) -> int:
    number = _number(text, option, PLAIN)
    if not number.is_integer():
        raise typer.BadParameter(Message("{text} is not a whole number", text=quoted(text)), param_hint=option)
    return int(number)


def parse_errors(written: list[str] | None) -> dict[str, float]:
    errors_um: dict[str, float] = {}
    for item in written or []:
        name, equals, value = item.partition("=")
        kind = name.strip().lower().replace("-", "_").replace("centre", "center").removesuffix("_um")
        if not equals:
            raise _malformed(item, "--error", "lead=120")
        if kind in errors_um:
            raise typer.BadParameter(Message("{name} is given twice", name=kind), param_hint="--error")
        errors_um[kind] = _number(value, "--error")
    return errors_um


def parse_measured(
    written: list[str] | None, column: list[str] | None, default: Flank | None = None
) -> dict[str, tuple[Path, dict[str, str]]]:
    """Read each FLANK=FILE. A file without a flank is that of the `default` flank."""
    if column and not written:
        raise typer.BadParameter(Message("it goes with --measured"), param_hint="--column")
    files: dict[str, tuple[Path, dict[str, str]]] = {}
    for item in written or []:
        name, _, path = item.partition("=")
        flank, path = (name.lower(), path) if name.lower() in list(Flank) and path else (default or "", item)
        if not flank:
            raise _malformed(item, "--measured", joined(" or ", ["right=FILE", "left=FILE"]))
        if flank in files:
            raise typer.BadParameter(
                Message("the {flank} flank is given twice", flank=Flank(flank)), param_hint="--measured"
            )
        files[flank] = Path(path).expanduser(), column_keys(column)
    return files


def parse_facets(written: str | None, member: Member) -> Facets | None:
    if written is None:
        return None
    if written.count("/") == 1:
        height, count = written.split("/")
        return even_facets(_number(height, "--facets"), _whole(count, "--facets"), member)
    if ":" not in written:
        raise _malformed(written, "--facets", joined(" or ", ["100/6", "100:40:40"]))
    return Facets(tuple(_number(height, "--facets") for height in sharing_a_unit(written.split(":"))), member)


def parse_roughness(written: str | None) -> Roughness | None:
    if written is None:
        return None
    parts = written.split("/")
    if len(parts) not in (2, 3):
        raise _malformed(written, "--roughness", "4.9/0.29")
    peak_um, spacing_mm = _number(parts[0], "--roughness"), _number(parts[1], "--roughness", LENGTH)
    return Roughness(peak_um, spacing_mm, _whole(parts[2], "--roughness") if parts[2:] else 0)


def parse_tolerance(written: str) -> Tolerance:
    """Read `lead=100` or `lead=±100` as a band about zero, and `lead=50..150` as its two limits."""
    name, equals, band = written.partition("=")
    kind = name.strip().lower().replace("-", "_").replace("centre", "center").removesuffix("_um")
    limits = re.split(r"\.{2,3}|…|:", band)
    problem = f"{quoted(written)} is not of the form lead=100 or lead=-20..100"
    try:
        if equals and len(limits) == 2:
            low_um, high_um = (parse_number(limit, DEVIATION) for limit in sharing_a_unit(limits))
            return Tolerance(kind, low_um, high_um)
        if equals and (size_um := parse_number(re.sub(r"^\s*(±|\+/?-)", "", band), DEVIATION)) >= 0:
            return Tolerance(kind, 0.0 - size_um, size_um)
    except typer.BadParameter as error:
        problem += f": {error.message}"
    raise typer.BadParameter(problem, param_hint="--tolerance")
