"""`spiroid size --whole`: its options, and the papers that it writes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ....catalog.notation.measures import CYCLES, PART_FORCE
from ...errors import InputError
from ...plain_data import to_plain
from ..common.document_options import Presentation
from ..common.long_run_options import LongRun
from ..common.options import number_option, quantity_option
from ..common.output import print_json, warn
from ..common.rating_text import print_reservations

if TYPE_CHECKING:
    from ...design.sizing.request import SizeRequest
    from ...design.whole.service import WholeSizing
    from ...mechanics.design.effort import RunBatch
    from ...presenting.output import Output


@dataclass(frozen=True)
class WholeOptions:
    whole: Annotated[
        bool, typer.Option("--whole", help="Design the whole gearbox: gear, hob, shaft, bearings, keys and bolts.")
    ] = False
    thrust: Annotated[float | None, quantity_option(PART_FORCE, help="With --whole: the stem's thrust.")] = None
    cycles: Annotated[
        float | None, number_option(metavar="N", measure=CYCLES, help="With --whole: the life to declare.")
    ] = None
    turns: Annotated[float | None, number_option(metavar="N", help="With --whole: the stem's turns in a stroke.")] = (
        None
    )
    flange: Annotated[
        str | None, typer.Option(metavar="NAME", help="With --whole: such as F16. Default: the smallest that holds.")
    ] = None
    bearings: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With --whole: choose the bearings from this list.")
    ] = None
    papers: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="With --whole: write the model, protocol, setting sheet, gear data, STEP and test form."
        ),
    ] = None

    def require_together(self, presentation: Presentation) -> None:
        if not self.whole and (given := [name for name, value in vars(self).items() if value not in (None, False)]):
            raise InputError("--{option} goes with --whole", option=given[0])
        if not self.papers and presentation != Presentation():
            raise InputError("--lang, --company and --templates go with --papers")


def size_whole(
    request: "SizeRequest",
    options: WholeOptions,
    arguments: dict[str, Any],
    presentation: Presentation,
    long_run: LongRun,
    *,
    verbose: bool,
    as_json: bool,
) -> int:
    """Run the search, print its result, and return the exit status."""
    from ...design.whole.service import size_gearbox
    from .whole_text import print_whole

    duty = {"thrust_n": options.thrust, "life_cycles": options.cycles, "stem_turns": options.turns}
    arguments = arguments | duty | {"flange": options.flange, "bearings": options.bearings}
    # Whatever would keep the papers from being written is refused before the search.
    look = presentation.prepare(options.papers and options.papers / "protocol.pdf")
    with long_run.runner("Sizing the gearbox") as runner:
        result = size_gearbox(request, **arguments, runner=runner)
        papers = list(_written_papers(result, look, runner.map, arguments["db"])) if look and result.passed else []
    if as_json:
        print_json(to_plain(result) | {"papers": papers})
    else:
        print_whole(result, papers, verbose=verbose)
    # The headline names the bearings that are to be confirmed.
    print_reservations([x for x in result.warnings if as_json or x.key != "bearings_unconfirmed"], verbose=verbose)
    return 0 if result.passed else 1


def _written_papers(result: "WholeSizing", look: "Output", run: "RunBatch", db: Path | None) -> Iterator[Path]:
    """Write each paper into the folder of `look`, from the rating that is already made, and yield its path."""
    from ....catalog.exchange.model_file import write_model_file
    from ....catalog.files import write_atomically
    from ...cad.flank import flank, write_flank_sheet
    from ...cad.service import export_cad, require_cad_file
    from ...design.hob_choice import hob_settings
    from ...design.reports import write_setting_sheet
    from ...documents.bench_workbook import bench_workbook
    from ...documents.protocols import write_calculation_protocol
    from ...presenting.output import file_name, file_stem
    from ...presenting.words import Words

    assert result.rated and result.model
    rated, folder, stem = result.rated, look.path.parent, file_stem(result.designation)

    def named(kind: str) -> "Output":
        return replace(look, path=folder / file_name(result.designation, kind, look.lang))

    write_model_file(result.model, model := folder / f"{stem}.toml", comments=[result.heading])
    yield model
    yield write_calculation_protocol(rated, named("calculation"), ())
    yield write_setting_sheet(hob_settings(rated, run), named("setting-sheet"))
    yield write_flank_sheet(flank(model, db=db), named("gear-data"))
    form = named("test-form").path.with_suffix(".xlsx")
    write_atomically(form, bench_workbook(rated.model, None, Words(look.lang, "protocol")))
    yield form
    try:
        require_cad_file(solids := folder / f"{stem}.step")
    except InputError as error:
        warn(f"the solids are written as STL, since {error}")
        solids = folder / f"{stem}.stl"
    export = export_cad(model, solids, lang=look.lang, db=db)
    print_reservations([each for each in export.warnings if each.key in ("cad_overlap", "cad_deviation")])
    yield export.path
