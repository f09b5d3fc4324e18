"""Where a document goes and how it is dressed, checked before any long calculation."""

import hashlib
import os
import re
import secrets
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from ...templates.messages import Message, joined
from ..errors import InputError
from .company import Company, load_company
from .pdf.renderers import choose_renderer
from .words import LANGUAGES

SUFFIXES = (".pdf", ".html")
REPORTS_FOLDER = Path("reports")
MAX_STEM_BYTES = 120


@dataclass(frozen=True)
class Output:
    path: Path
    lang: str
    company: Company
    templates: Path | None
    issued: datetime
    renderer: str | None = None  # of a PDF

    @property
    def is_pdf(self) -> bool:
        return self.path.suffix.lower() == ".pdf"


def prepare_output(
    path: Path | str, lang: str = "en", *, company: Path | None = None, templates: Path | None = None
) -> Output:
    """Refuse now what would fail at the end: the path, the language, the settings, no way to a PDF. Writes nothing."""
    path, lang = Path(path), str(lang)
    require_language(lang)
    require_ending(path, SUFFIXES)
    if templates is not None and not os.path.isdir(templates):  # noqa: PTH112 (Path.is_dir raises on a long name)
        raise InputError("the templates folder {templates} does not exist", templates=templates)
    output = Output(path, lang, load_company(company, lang), templates, issued_now())
    return replace(output, renderer=choose_renderer()) if output.is_pdf else output


def output_for(
    path: Path | str | None, name: str, kind: str, lang: str, company: Path | None, templates: Path | None
) -> Output:
    """Prepare a document's file. Without a path, or with that of a folder, it is named after what it holds."""
    # Path.is_dir would raise on a name that is too long.
    if path is None or (Path(path).suffix.lower() not in SUFFIXES and os.path.isdir(path)):  # noqa: PTH112
        path = Path(path or REPORTS_FOLDER) / file_name(name, kind, lang)
    return prepare_output(path, lang, company=company, templates=templates)


def file_name(designation: str, kind: str, lang: str, suffix: str = ".pdf") -> str:
    """Name a file, as RZA-S-2000-datasheet-en.pdf. No designation can leave the folder or take another's name."""
    return f"{file_stem(designation)}-{kind}-{lang}{suffix}"


def file_stem(designation: str) -> str:
    stem = re.sub(r"[^\w-]+", "_", designation).encode()[:MAX_STEM_BYTES].decode(errors="ignore").strip("_-")
    if stem != designation:
        # No designation that is kept as it is has a dot.
        stem = f"{stem or 'model'}.{hashlib.sha256(designation.encode(errors='replace')).hexdigest()[:8]}"
    return stem


def require_language(lang: str) -> None:
    if lang not in LANGUAGES:
        raise InputError("lang must be {languages}, not {lang!r}", languages=joined(" or ", LANGUAGES), lang=lang)


def require_ending(path: Path, endings: Collection[str]) -> None:
    """Refuse a file whose name has none of these endings, or that cannot be written."""
    if path.suffix.lower() not in endings:
        raise InputError(
            "cannot write {path}: its name must end in {endings}", path=path, endings=joined(" or ", endings)
        )
    require_writable(path)


def require_writable(path: Path) -> None:
    try:
        if path.exists() and not path.is_file():
            kind = Message("a folder") if path.is_dir() else Message("not a regular file")
            raise InputError("cannot write {path}: it is {kind}", path=path, kind=kind)
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError("cannot write {path}: it is read-only", path=path)
        folder = next(parent for parent in path.absolute().parents if parent.exists())
        # Not `tempfile`: on Windows it takes a refusal for a name in use, and tries two billion others.
        probe = folder / f".{secrets.token_hex(6)}.part"
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise InputError("cannot write {path}: {cause}", path=path, cause=error.strerror) from None


def issued_now() -> datetime:
    """Return now, or the moment that SOURCE_DATE_EPOCH fixes for a reproducible document."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if epoch is None:
        return datetime.now().astimezone().replace(microsecond=0)
    try:
        return datetime.fromtimestamp(int(epoch), UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(
            "SOURCE_DATE_EPOCH must be a whole number of seconds since 1970, not {epoch!r}", epoch=epoch
        ) from None
