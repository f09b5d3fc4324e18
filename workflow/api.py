"""The public Python interface (docs/reference/python.md). Everything else in the package may change between releases.

The examples begin with `from spiroid.workflow import api`. These arguments mean the same in every function:

- `model`: a designation in the catalog, or a model file (a Path, or text that ends in .toml).
- `db`: the catalog's file; None finds it as the command line does.
- `progress`: called with the number of steps done and the number expected.
- `workers`: the number of processes; None is one for each core.
- `dry_run`: report the edit and store nothing.

Bad input raises one of `BAD_INPUT`, whose text names the cause.
"""

from .audit.service import audit
from .audit.waivers import list_waivers, unwaive, waive
from .cad.flank import flank
from .cad.service import export_cad
from .design.hob_choice import hob
from .design.optimizing import optimize
from .design.sizing.request import SizeRequest
from .design.sizing.service import size
from .design.whole.service import size_gearbox
from .documents.customer.revisions import issued_datasheets
from .documents.customer.service import customer_book, customer_datasheet
from .documents.datasheets import datasheet, datasheet_book
from .documents.protocols import all_protocols, protocol
from .editing.browse import compare_models, list_models
from .editing.editing import history, remove_record, revert, set_values
from .editing.exchange import export_file, import_file
from .editing.overview import show_model
from .editing.updates import update_catalog
from .errors import BAD_INPUT
from .mechanics.spiroid.geometry.gear import Facets
from .mechanics.spiroid.loading.settings import Roughness
from .mechanics.stages.ball.design import size_ball_drive
from .mechanics.stages.cylindrical.pair import PairRequest, check_pair
from .mechanics.stages.cylindrical.request import CylindricalRequest
from .mechanics.stages.cylindrical.search import find_reducer
from .mechanics.stages.planetary.coupling import couple_meshes
from .mechanics.stages.planetary.request import PlanetaryRequest
from .mechanics.tolerances.tolerance import Tolerance
from .plain_data import to_plain
from .rating.bench_plan import plan_tests
from .rating.contact import contact
from .running.long_run import Runner
from .running.ratings.estimate import estimate
from .running.ratings.rate import check, rate
from .running.ratings.rate_all import rate_all
from .selection.service import select
from .selection.valve_list.service import select_valves
from .stages.service import planetary, save_stage
from .study.service import study
from .validation.service import validate
from .verification.service import verify
from .web.server import serve

__all__ = [
    "BAD_INPUT",
    "CylindricalRequest",
    "Facets",
    "PairRequest",
    "PlanetaryRequest",
    "Roughness",
    "Runner",
    "SizeRequest",
    "Tolerance",
    "all_protocols",
    "audit",
    "check",
    "check_pair",
    "compare_models",
    "contact",
    "couple_meshes",
    "customer_book",
    "customer_datasheet",
    "datasheet",
    "datasheet_book",
    "estimate",
    "export_cad",
    "export_file",
    "find_reducer",
    "flank",
    "history",
    "hob",
    "import_file",
    "issued_datasheets",
    "list_models",
    "list_waivers",
    "optimize",
    "plan_tests",
    "planetary",
    "protocol",
    "rate",
    "rate_all",
    "remove_record",
    "revert",
    "save_stage",
    "select",
    "select_valves",
    "serve",
    "set_values",
    "show_model",
    "size",
    "size_ball_drive",
    "size_gearbox",
    "study",
    "to_plain",
    "unwaive",
    "update_catalog",
    "validate",
    "verify",
    "waive",
]
