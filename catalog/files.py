"""Reading users' files within a size limit and in any usual encoding; writing files whole or not at all."""

import codecs
import os
import re
import secrets
from pathlib import Path

from spiroid.catalog.errors import CatalogError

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


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise CatalogError(f"cannot read {path}: {error.strerror}") from None
    if len(content) > MAX_FILE_BYTES:
        raise CatalogError(f"{path} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return content


def _plausibility(text: str) -> float:
    """How much a decoding reads like Russian or English. General detectors fail on short tables of figures."""
    score = 0.0
    for word in re.findall(r"[^\W\d_]+", text):
        russian = len(re.findall("[а-яёА-ЯЁ]", word))
        if russian == len(word):
            usual_case = word.islower() or word.isupper() or word.istitle()
            score += sum(1 if letter in _COMMON_RUSSIAN else 0.5 for letter in word) if usual_case else -russian
        elif russian:
            score -= russian
    return score - 2 * len(re.findall("[^\x00-\x7fа-яёА-ЯЁÀ-ÿ°µ·×±№«»–—‘’“”…\xa0]", text))


def _guess_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    if start.count(0) > len(start) // 16:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:200])[:50_000]
        return max(_CODE_PAGES, key=lambda page: _plausibility(sample.decode(page, errors="replace")))
    return "utf-8"


def read_text(path: Path, encoding: str | None = None) -> tuple[str, str]:
    """The file's text, with plain line ends, and the encoding in which it was read."""
    content = read_bytes(path)
    encoding = encoding or _guess_encoding(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise CatalogError(f"unknown encoding {encoding!r}") from None
    except UnicodeError:
        raise CatalogError(f"{path} is not text in {encoding}; save it as UTF-8") from None
    if "\x00" in text:
        raise CatalogError(f"{path} is not a text file")
    text = re.sub("\r*\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    return text, encoding


def write_atomically(path: Path, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one."""
    draft = path.parent / f".{secrets.token_hex(6)}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise CatalogError(f"cannot write {path}: {error.strerror}") from None
