"""The options of commands that write a document."""

from pathlib import Path
from typing import Annotated

import typer

CompanyOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Company name, logo and signatories (TOML). Default: SPIROID_COMPANY, or company.toml in the user's "
        "settings folder.",
    ),
]
TemplatesOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="A folder whose templates replace those of the same name.")
]
