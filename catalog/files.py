"""Reading users' files within a size limit and in any usual encoding; writing files whole or not at all."""

import codecs
import os
import re
import secrets
import shutil
from collections.abc import Callable, Mapping
from pathlib import Path

from ..templates.messages import Message
from .errors import CatalogError

MAX_FILE_BYTES = 20 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp1252", "cp866", "koi8-r", "mac-cyrillic", "mac-roman")
_COMMON_RUSSIAN = frozenset("оеаинтсрвлкмдп")
_NOT_LATIN_LOOKING = re.compile("[а-яёБГДЁЖИЙЛПФЦ-Я]")
_ODD_SIGN = re.compile("[^\x00-\x7fа-яёА-ЯЁÀ-ÿ°µ·×±№«»–—‘’“”…\xa0]")
_BOX_DRAWING = re.compile("[\u2500-\u259f]")
HeadedFile = Path | str | tuple[Path | str, Mapping[str, str]]  # A table's file, alone or with keys for its headings.


def _plausibility(text: str) -> float:
    """Score how much a decoding reads like Russian or English. General detectors fail on short tables of figures."""
    score = 0.0
    for word in re.findall(r"[^\W\d_]+", text):
        russian = len(re.findall("[а-яёА-ЯЁ]", word))
        if russian == len(word):
            usual_case = word.islower() or word.isupper() or word.istitle()
            score += sum(1 if letter in _COMMON_RUSSIAN else 0.5 for letter in word.lower()) if usual_case else -russian
        else:  # Designations do mix the alphabets, but only in capitals that look the same.
            score -= len(_NOT_LATIN_LOOKING.findall(word))
    return score - 2 * len(_ODD_SIGN.findall(text))


def guess_encoding(content: bytes) -> str | None:
    """Return the encoding of a text, or None if it is no encoding of Russian or English."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    if start.count(0) > len(start) // 16:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:200])[:50_000]
    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    # Mostly sound UTF-8 is UTF-8 with a fault, which a code page would hide by garbling all the rest.
    if len(re.findall("[^\x00-\x7f]", as_utf8)) >= 3 * broken:
        return "utf-8"
    page = max(_CODE_PAGES, key=lambda page: _plausibility(sample.decode(page, errors="replace")))
    return None if _BOX_DRAWING.search(sample.decode(page, errors="replace")) else page


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise CatalogError("cannot read {path}: {cause}", path=path, cause=error.strerror) from None
    if len(content) > MAX_FILE_BYTES:
        raise CatalogError("{path} is larger than the limit of {limit} MB", path=path, limit=MAX_FILE_BYTES // 2**20)
    return content


def read_text(path: Path, encoding: str | None = None) -> tuple[str, str]:
    """Return the file's text, with plain line ends, and the encoding in which it was read."""
    content = read_bytes(path)
    encoding = encoding or guess_encoding(content)
    if encoding is None:
        raise CatalogError("{path} is in an encoding that is not recognised; save it as UTF-8", path=path)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise CatalogError("unknown encoding {encoding!r}", encoding=encoding) from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise CatalogError(
            "{path} is not text in {name}, from line {line}; save it as UTF-8", path=path, name=encoding, line=line
        ) from None
    if "\x00" in text:
        raise CatalogError("{path} is not a text file", path=path)
    return re.sub("\r{0,2}\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a")), encoding


def write_atomically(path: Path, content: bytes, first: Callable[[], None] | None = None) -> None:
    """Replace the file in one step, so that a failure leaves the old one.

    `first` is called when the disk has made room for the content, and before any of it is there.
    """
    try:
        target = Path(os.path.realpath(path))  # A link stays a link.
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            cause = Message("it is read-only") if target.is_file() else Message("it is not a file")
            raise CatalogError("cannot write {path}: {cause}", path=path, cause=cause)
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{secrets.token_hex(6)}.part")
        try:
            with draft.open("xb") as file:
                if first:
                    file.write(bytes(len(content)))
                    file.flush()
                    first()
                    file.seek(0)
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise CatalogError("cannot write {path}: {cause}", path=path, cause=error.strerror) from None
