"""`spiroid size`, `spiroid optimize` and `spiroid hob`."""

import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from ....catalog.notation.measures import ANGLE, DEVIATION, DIAMETER, LENGTH, PERCENT, RATIO, TORQUE, Measure
from ...mechanics.design.effort import Search
from ...mechanics.spiroid.loading.settings import Grid
from ..common import solver_options as shared
from ..common.document_options import Presentation
from ..common.long_run_options import LongRun
from ..common.options import (
    JsonOption,
    ModelArgument,
    database_path,
    new_command,
    number_option,
    quantity_option,
    with_option_groups,
)
from ..common.output import print_json
from ..common.rating_text import print_reservations
from ..common.solver_options import ErrorOption, NominalOption, WpLimitOption, parse_errors
from .whole import WholeOptions, size_whole

ConfirmingGridOption = Annotated[Grid, typer.Option("--grid", help="The grid on which the result is confirmed.")]


@dataclass(frozen=True)
class DesignOptions:
    """These options say under which errors a gear is designed, how much is tried, and where the result goes."""

    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE.toml", help="Write the result as a model file.")
    ] = None
    designation: Annotated[str | None, typer.Option("--name", metavar="TEXT", help="The designation in that file.")] = (
        None
    )
    wp_limit_um: WpLimitOption = None
    error: ErrorOption = None
    tolerance: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND=UM",
            help="The shop's tolerance on such an error: lead=100 (±), lead=-20..100 or lead=0.1mm; repeatable.",
        ),
    ] = None
    search: Annotated[Search, typer.Option(help="How much is tried.")] = Search.NORMAL

    def arguments(self) -> dict[str, Any]:
        """Return the options under the names that the Python interface has for them."""
        return {name: each for name, each in vars(self).items() if name not in ("error", "tolerance")} | {
            "errors_um": parse_errors(self.error),
            "tolerances": [shared.parse_tolerance(written) for written in self.tolerance or []],
        }


@dataclass(frozen=True)
class RedesignOptions(DesignOptions):
    """A model of the catalog has errors of its own, which these options replace."""

    nominal: NominalOption = False
    scaled_errors: Annotated[
        bool, typer.Option("--scaled-errors", help="Use errors scaled from those measured on other gears.")
    ] = False
    keep_signs: Annotated[
        bool, typer.Option("--keep-signs", help="Take the errors with the signs that they have, not with either.")
    ] = False


app = new_command()


@app.command()
@with_option_groups
def optimize(
    ctx: typer.Context,
    model: ModelArgument,
    *,
    design: RedesignOptions,
    max_transmission_error: Annotated[
        float | None,
        quantity_option(
            DEVIATION, help="Limit, unloaded. Default: 0.01 modules, or what the gear has if that is more."
        ),
    ] = None,
    grid: ConfirmingGridOption = Grid.FINE,
    pdf: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Write before and after, with maps, as .pdf or .html.")
    ] = None,
    presentation: Presentation,
    long_run: LongRun,
    as_json: JsonOption = False,
) -> None:
    """Find the relief that gives the highest allowable torque."""
    arguments: dict[str, Any] = design.arguments() | {"max_transmission_error_um": max_transmission_error}
    from ...design import optimizing
    from .redesign_text import print_optimization

    report = presentation.prepare(pdf)
    with long_run.runner(f"Optimising {model}") as runner:
        result = optimizing.optimize(model, **arguments, grid=grid, runner=runner, db=database_path(ctx))
    if report:
        from ...design.reports import write_optimize_report

        write_optimize_report(result, report)
    if as_json:
        print_json(result)
    else:
        print_optimization(result, pdf)
    print_reservations(result.warnings)
    raise typer.Exit(0 if result.passed else 1)


@app.command()
@with_option_groups
def hob(
    ctx: typer.Context,
    model: ModelArgument,
    *,
    stock: Annotated[
        Path | None,
        typer.Option("--stock", "--hobs", metavar="FILE", help="The hobs in stock. Without it, a hob is designed."),
    ] = None,
    measured: shared.MeasuredOption = None,
    column: shared.PointColumnOption = None,
    design: RedesignOptions,
    grid: ConfirmingGridOption = Grid.NORMAL,
    pdf: Annotated[Path | None, typer.Option(metavar="PATH", help="Write the setting sheet, .pdf or .html.")] = None,
    presentation: Presentation,
    long_run: LongRun,
    verbose: shared.VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    """Find the hob and settings with which a gear carries most."""
    arguments: dict[str, Any] = design.arguments() | {
        "stock": stock,
        "measured": shared.parse_measured(measured, column),
    }
    from ...design import hob_choice
    from .redesign_text import print_hob_choice

    sheet = presentation.prepare(pdf)
    with long_run.runner(f"Choosing a hob for {model}") as runner:
        result = hob_choice.hob(model, **arguments, grid=grid, runner=runner, db=database_path(ctx))
    if sheet and result.hob:
        from ...design.reports import write_setting_sheet

        print(f"Wrote {write_setting_sheet(result, sheet)}", file=sys.stderr)
    if as_json:
        print_json(result)
    else:
        print_hob_choice(result, verbose=verbose)
    print_reservations(result.warnings, verbose=verbose)
    raise typer.Exit(0 if result.passed else 1)


def _option(name: str, meaning: str, measure: Measure = DIAMETER) -> Any:
    return quantity_option(measure, name, help=meaning)


@dataclass(frozen=True)
class RequestOptions:
    """The fields are those of a `SizeRequest`."""

    torque_nm: Annotated[float, quantity_option(TORQUE, "--torque", help="Maximum torque.")]
    ratio: Annotated[float, number_option(metavar="I", measure=RATIO, help="Ratio, from 5 to 100.")]
    peak_torque_nm: Annotated[
        float | None, quantity_option(TORQUE, "--peak", help="Peak torque. Default: twice the maximum.")
    ] = None
    family: Annotated[
        str | None, typer.Option(metavar="NAME", help="Gives the limit on w_p and the measured errors.")
    ] = None
    material: Annotated[str | None, typer.Option(metavar="NAME", help="From the catalog. Default: 40X.")] = None
    center_distance_mm: Annotated[float | None, _option("--center-distance", "Fix the centre distance.")] = None
    max_center_distance_mm: Annotated[float | None, _option("--max-center-distance", "Limit the centre distance.")] = (
        None
    )
    outer_diameter_mm: Annotated[float | None, _option("--outer-diameter", "Fix the wheel's outer diameter.")] = None
    max_outer_diameter_mm: Annotated[
        float | None, _option("--max-outer-diameter", "Limit the wheel's outer diameter.")
    ] = None
    inner_diameter_mm: Annotated[
        float | None, _option("--inner-diameter", "Fix the inner diameter of the wheel's teeth.")
    ] = None
    bore_mm: Annotated[float | None, _option("--bore", "Leave room for a hub with this bore.")] = None
    hub_wall_mm: Annotated[
        float | None, _option("--hub-wall", "The wall of that hub. Default: an eighth of the bore.", LENGTH)
    ] = None
    module_mm: Annotated[float | None, _option("--module", "An existing hob: its axial module.", LENGTH)] = None
    right_angle_deg: Annotated[float | None, _option("--right-angle", "Its right profile angle.", ANGLE)] = None
    left_angle_deg: Annotated[float | None, _option("--left-angle", "Its left profile angle.", ANGLE)] = None
    worm_diameter_mm: Annotated[float | None, _option("--worm-diameter", "The tip diameter of its worm.")] = None
    starts: Annotated[int | None, typer.Option(metavar="N", help="Its starts.")] = None
    margin: Annotated[
        float, number_option(metavar="PERCENT", measure=PERCENT, help="Design for so many per cent more torque.")
    ] = 0.0


@app.command()
@with_option_groups
def size(
    ctx: typer.Context,
    asked: RequestOptions,
    *,
    stock: Annotated[
        Path | None,
        typer.Option("--stock", "--hobs", metavar="FILE", help="Fit the gear to one of the hobs in this list."),
    ] = None,
    design: DesignOptions,
    grid: Annotated[
        Grid | None,
        typer.Option(help="The grid on which the result is confirmed. Default: fine; with --whole, normal."),
    ] = None,
    whole: WholeOptions,
    presentation: Presentation,
    long_run: LongRun,
    verbose: shared.VerboseOption = False,
    as_json: JsonOption = False,
) -> None:
    """Design the smallest wheel, or with --whole the smallest gearbox, that carries a torque at a ratio."""
    arguments = design.arguments()
    arguments.update({"grid": grid} if grid else {}, stock=stock, db=database_path(ctx))
    whole.require_together(presentation)
    from ...design.sizing import service
    from ...design.sizing.request import SizeRequest
    from .size_text import print_sizing

    named = {name: arguments.pop(name) for name in ("designation", "wp_limit_um")}
    request = SizeRequest(**vars(replace(asked, margin=asked.margin / 100)), **named)
    if whole.whole:
        raise typer.Exit(
            size_whole(request, whole, arguments, presentation, long_run, verbose=verbose, as_json=as_json)
        )
    with long_run.runner("Sizing") as runner:
        result = service.size(request, **arguments, runner=runner)
    if as_json:
        print_json(result)
    else:
        print_sizing(result, verbose=verbose)
    print_reservations(result.warnings, verbose=verbose)
    raise typer.Exit(0 if result.passed else 1)
