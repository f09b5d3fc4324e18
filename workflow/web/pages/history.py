"""The history, and the edits that are shown before they are made: undoing, removing, and taking shipped data."""

from collections.abc import Callable
from functools import partial
from urllib.parse import parse_qs, urlsplit

from starlette.responses import Response

from ....catalog.errors import CatalogError
from ....catalog.kinds import kind_named
from ....templates.messages import Message
from ...editing.editing import history, remove_record, revert
from ...editing.updates import update_catalog
from ...presenting.edits import EditReport
from ..common.site import Notice
from ..common.visit import Visit, digest

MOST_EDITS, MOST_OF_THE_CATALOG = 100, 30


def show(visit: Visit) -> Response:
    model = visit.model()
    edits = history(model.record.designation, limit=MOST_EDITS, db=visit.site.db).edits
    return visit.page("model_history.html", model=model, edits=edits, is_cut=len(edits) == MOST_EDITS)


def show_all(visit: Visit) -> Response:
    edits = history(limit=MOST_OF_THE_CATALOG, db=visit.site.db).edits
    return visit.page("model_history.html", model=None, edits=edits, is_cut=len(edits) == MOST_OF_THE_CATALOG)


def undo(visit: Visit) -> Response:
    """An edit may reach far beyond the model on whose page it was found."""
    edit_id = int(visit.path("id"))
    texts = Message("Undo edit {id}", id=edit_id), Message("Undo"), Message("Edit {id} is undone.", id=edit_id)
    return _confirmed(visit, partial(revert, edit_id, db=visit.site.db), *texts)


def remove(visit: Visit) -> Response:
    name, kind = visit.query.get("name", ""), kind_named(visit.query.get("kind", "model"))
    texts = Message("Remove {name}", name=name), Message("Remove"), Message("{name} is removed.", name=name)
    return _confirmed(visit, partial(remove_record, name, kind=kind.name, db=visit.site.db), *texts)


def update(visit: Visit) -> Response:
    def take(*, dry_run: bool) -> EditReport:
        return update_catalog(apply=not dry_run, db=visit.site.db).edit

    return _confirmed(visit, take, Message("Newer shipped data"), Message("Take it"), Message("The data is taken."))


def _confirmed(visit: Visit, make: Callable[..., EditReport], title: str, button: str, done: str) -> Response:
    """Show what the edit would change, and make it once a form comes from a page that has shown just that."""
    edit = make(dry_run=True)
    version = digest(edit.changes)
    if not visit.is_posted or visit.form.get("version", version) != version:
        status = 409 if visit.is_posted else 200
        return visit.page("undo.html", status, edit=edit, heading=title, button=button, shown=version)
    notice = Notice(done, make(dry_run=False))
    return visit.redirect(_still_there(visit, visit.back or "/"), notice)


def _still_there(visit: Visit, address: str) -> str:
    """Return the address, or the catalog's if it is that of a model which the edit has removed."""
    parts = urlsplit(address)
    try:
        for name in parse_qs(parts.query).get("name", ()) if parts.path.startswith("/model") else ():
            visit.site.model(name)
    except CatalogError:
        return "/"
    return address
