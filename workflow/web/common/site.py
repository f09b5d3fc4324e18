"""What a running server remembers: its jobs, drafts and uploads. All of it ends with the server."""

import os
import re
import secrets
import threading
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from ....catalog.exchange.resolving import ResolvedModel, resolve_record
from ....catalog.kinds import FAMILY, MATERIAL, MODEL
from ....catalog.store.catalog import open_catalog
from ....catalog.store.queries import Stamp
from ....templates.messages import Note
from ...editing.drafts import Draft
from ...editing.import_review import ImportRequest
from ...errors import InputError
from ...presenting.company import load_company
from ...presenting.edits import EditReport
from ...running.jobs import Jobs
from ...selection.valve_list.service import ValveListSelection
from .open_drafts import OpenDraft

Item = TypeVar("Item")
WORKERS = 3  # so that a short job need not wait for a long one


@dataclass(frozen=True)
class Label:
    """How a job is shown."""

    title: str  # a message to translate
    subject: str = ""
    address: str | None = None  # of the page that shows its result; None: the job's own page
    view: str | None = None  # the template of its result on its own page
    back: str = "/"
    last_edit: int | None = field(default=None, compare=False)  # of the catalog, when the job was started


@dataclass(frozen=True)
class Notice:
    """What an action has done, for the page to which it leads."""

    text: str = ""
    edit: EditReport | None = None
    cautions: tuple[str, ...] = ()
    discarded: str | None = None  # the address of a draft that can be brought back
    place: str | None = None  # the ids of elements, of which the first that is left is where the user was


@dataclass
class Submission:
    """A form as one page has sent it. Sent again, it leads to the same address and does nothing more."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    led_to: str | None = None


def kept_in(items: dict[str, Item], item: Item) -> str:
    """Keep an item under a new id, and return that."""
    items[key := secrets.token_hex(6)] = item
    return key


class Site:
    def __init__(self, company: Path | None, templates: Path | None, db: Path | None) -> None:
        """Refuses now what every page or document would refuse later."""
        with open_catalog(db) as catalog:
            self.db = catalog.path.absolute()
        load_company(company, "en")
        if templates is not None and not os.path.isdir(templates):  # noqa: PTH112 (Path.is_dir raises on a long name)
            raise InputError("the templates folder {templates} does not exist", templates=templates)
        self.company, self.templates = company, templates
        self.folder = TemporaryDirectory(prefix="spiroid-", ignore_cleanup_errors=True)
        self.jobs: Jobs[Label] = Jobs(WORKERS)
        self.quick_jobs: Jobs[None] = Jobs(1)  # a worker of its own, which no long job holds up
        self.drafts: dict[str, OpenDraft] = {}
        # A correction or an answer makes a new entry in these two, so an address always means one reading of its file.
        self.imports: dict[str, ImportRequest] = {}
        self.valve_lists: dict[str, dict[str, Any]] = {}  # the arguments of `select_valves`
        self.selections_shown: dict[str, ValveListSelection] = {}  # by job, which may be replaced meanwhile
        self.notices: dict[str, Notice] = {}
        self.submissions: dict[str, Submission] = {}

    def stamp(self) -> Stamp:
        with open_catalog(self.db) as catalog:
            return catalog.stamp()

    def model(self, designation: str) -> ResolvedModel:
        """Always the catalog's: no name leads to a file. An earlier name leads to the model that had it."""
        with open_catalog(self.db) as catalog:
            if not catalog.has(MODEL, designation):
                designation = catalog.later_name(MODEL, designation, None)
            return resolve_record(catalog, catalog.model(designation))

    def designations(self) -> list[str]:
        with open_catalog(self.db) as catalog:
            return [line.designation for line in catalog.model_lines()]

    def choices(self) -> dict[str, list[str]]:
        """The names that a field can take, by its key."""
        with open_catalog(self.db) as catalog:
            families, materials = (
                [each.name for each in kind] for kind in (catalog.records(FAMILY), catalog.records(MATERIAL))
            )
        return {"family": families, **dict.fromkeys(("material", "gear.material", "gear.worm_material"), materials)}

    def new_folder(self) -> Path:
        folder = Path(self.folder.name) / secrets.token_hex(6)
        folder.mkdir()
        return folder

    def keep_upload(self, name: str, content: bytes) -> Path:
        """In a folder of its own. The name is kept for messages and the history, as far as it is harmless."""
        plain = re.sub(r"[^\w .,()+-]", "_", re.split(r"[/\\]", name)[-1])[-60:].strip(" .")
        is_device = re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", plain)  # on Windows
        path = self.new_folder() / (f"_{plain}" if is_device or not plain else plain)
        path.write_bytes(content)
        return path

    def without_folders(self, text: str) -> str:
        """A message about an upload names it as the user does."""
        return re.sub(rf"{re.escape(self.folder.name)}[/\\]\w+[/\\]", "", text)

    def open_draft(self, draft: Draft, notes: tuple[Note, ...] = (), back: str | None = None) -> str:
        """Returns its address."""
        return f"/drafts/{kept_in(self.drafts, OpenDraft([draft], notes, back))}"

    def unsaved_drafts(self, designation: str | None = None) -> dict[str, OpenDraft]:
        """Return the drafts that hold work by their ids, or only those that edit this model."""
        found = {key: each for key, each in self.drafts.copy().items() if each.latest.typed or each.notes}
        if designation is None:
            return found
        edits = {
            key: each.latest for key, each in found.items() if each.latest.kind is MODEL and not each.latest.is_new
        }
        with open_catalog(self.db) as catalog:
            names = {key: catalog.later_name(MODEL, each.start.designation, each.since) for key, each in edits.items()}
        return {key: found[key] for key, name in names.items() if name == designation and not found[key].is_discarded}

    def stop_work(self) -> None:
        self.jobs.close()
        self.quick_jobs.close()
