"""The public Python interface (docs/python.md). Everything else in the package may change between releases."""

from spiroid.workflow.errors import BAD_INPUT
from spiroid.workflow.long_run import Runner
from spiroid.workflow.mechanics.cylindrical.request import CylindricalRequest
from spiroid.workflow.mechanics.planetary.request import PlanetaryRequest
from spiroid.workflow.mechanics.spiroid.gear import Facets
from spiroid.workflow.mechanics.spiroid.settings import Roughness
from spiroid.workflow.mechanics.tolerances.tolerance import Tolerance
from spiroid.workflow.plain_data import to_plain
from spiroid.workflow.services.audit import audit
from spiroid.workflow.services.audit_waivers import list_waivers, unwaive, waive
from spiroid.workflow.services.browse import compare_models, list_models
from spiroid.workflow.services.contact import contact
from spiroid.workflow.services.datasheets import datasheet, datasheet_book
from spiroid.workflow.services.documents import all_protocols, protocol
from spiroid.workflow.services.editing import history, remove_record, revert, set_values
from spiroid.workflow.services.estimate import estimate
from spiroid.workflow.services.exchange import export_file, import_file
from spiroid.workflow.services.optimize import optimize
from spiroid.workflow.services.overview import show_model
from spiroid.workflow.services.rate_all import rate_all
from spiroid.workflow.services.rating import check, rate
from spiroid.workflow.services.selection import select
from spiroid.workflow.services.sizing import size
from spiroid.workflow.services.sizing_request import SizeRequest
from spiroid.workflow.services.stages import couple_meshes, find_reducer, planetary, save_stage, size_ball_drive
from spiroid.workflow.services.study import study
from spiroid.workflow.services.validation import validate

__all__ = [
    "BAD_INPUT",
    "CylindricalRequest",
    "Facets",
    "PlanetaryRequest",
    "Roughness",
    "Runner",
    "SizeRequest",
    "Tolerance",
    "all_protocols",
    "audit",
    "check",
    "compare_models",
    "contact",
    "couple_meshes",
    "datasheet",
    "datasheet_book",
    "estimate",
    "export_file",
    "find_reducer",
    "history",
    "import_file",
    "list_models",
    "list_waivers",
    "optimize",
    "planetary",
    "protocol",
    "rate",
    "rate_all",
    "remove_record",
    "revert",
    "save_stage",
    "select",
    "set_values",
    "show_model",
    "size",
    "size_ball_drive",
    "study",
    "to_plain",
    "unwaive",
    "validate",
    "waive",
]
