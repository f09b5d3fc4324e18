"""`spiroid study`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ....catalog.notation.measures import TORQUE
from ...mechanics.spiroid.geometry.gear import ERROR_KINDS, Member
from ...mechanics.spiroid.loading.settings import Grid
from ...mechanics.tolerances.tolerance import DEFAULT_SAMPLES, Distribution
from ...study.parts import Part
from ..common import solver_options as shared
from ..common.document_options import Presentation
from ..common.long_run_options import LongRun
from ..common.options import (
    JsonOption,
    ModelArgument,
    database_path,
    new_command,
    quantity_option,
    with_option_groups,
)
from ..common.output import print_json
from ..common.rating_text import print_reservations

app = new_command()


@app.command()
@with_option_groups
def study(
    ctx: typer.Context,
    model: ModelArgument,
    *,
    sets: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Your own error sets (CSV, XLSX, TOML). Default: the published 16."),
    ] = None,
    tolerance: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND=UM",
            help="For Monte Carlo, in µm or with a unit: lead=100 (±), lead=-20..100 or lead=0.1mm; repeatable. "
            f"Kinds: {', '.join(ERROR_KINDS)}.",
        ),
    ] = None,
    samples: Annotated[
        int | None, typer.Option(metavar="N", help=f"Units in the Monte Carlo run. Default: {DEFAULT_SAMPLES}.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="Seed of the Monte Carlo run. Default: 0.")] = None,
    distribution: Annotated[
        Distribution | None, typer.Option(help="Of an error between its limits. Default: uniform. Normal is ±3σ.")
    ] = None,
    facets: Annotated[
        str | None, typer.Option(metavar="UM/N", help="Tool marks on every Monte Carlo unit: height/crests (20/6).")
    ] = None,
    facets_on: shared.FacetsOnOption = Member.WHEEL,
    only: Annotated[list[Part] | None, typer.Option(help="Run just this part; repeatable.")] = None,
    torque: Annotated[
        float | None, quantity_option(TORQUE, help="Study at this torque, in place of both declared ones.")
    ] = None,
    peak: Annotated[float | None, quantity_option(TORQUE, help="Peak torque, in place of the declared one.")] = None,
    wp_limit: shared.WpLimitOption = None,
    grid: shared.GridOption = Grid.NORMAL,
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", metavar="PATH", help="Also write .xlsx, .pdf, .html or .json; repeatable."),
    ] = None,
    presentation: Presentation,
    long_run: LongRun,
    as_json: JsonOption = False,
) -> None:
    """Study how production errors and the relief move the rating.

    Rates each error alone, the error sets, and an assumed relief from half to four times its depth.
    --tolerance or --samples adds a Monte Carlo run.
    """
    tolerances = [shared.parse_tolerance(written) for written in tolerance or []]
    unit_facets = shared.parse_facets(facets, facets_on)
    from ...study import service
    from ...study.files import prepare_study_file
    from .text import print_study

    writers = {path: prepare_study_file(path, sets_file=sets, **vars(presentation)) for path in output or []}
    with long_run.runner(f"Studying {model}") as runner:
        result = service.study(
            model,
            parts=only or (),
            sets_file=sets,
            tolerances=tolerances,
            facets=unit_facets,
            distribution=distribution,
            samples=samples,
            seed=seed,
            torque_nm=torque,
            peak_torque_nm=peak,
            wp_limit_um=wp_limit,
            grid=grid,
            runner=runner,
            db=database_path(ctx),
        )
    (print_json if as_json else print_study)(result)
    print_reservations(result.warnings)
    for path, write in writers.items():
        write(result)
        print(f"Wrote {path}", file=sys.stderr)
