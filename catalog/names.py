"""Names as people type them: any case, Latin or Cyrillic, or a mix of letters that look alike."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from ..templates.messages import Message, joined

_CYRILLIC = "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЫЭЮЯ"
_LATIN = "A B V G D E E ZH Z I J K L M N O P R S T U F X TS CH SH SHCH Y E YU YA"
_SOUNDS = str.maketrans(dict(zip(_CYRILLIC, _LATIN.split(), strict=True)))
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-") | dict.fromkeys("\u200b\ufeff\u00ad"))
# A sign typed for its shape -> the other letter that it may stand for.
_LOOK_ALIKES = dict(zip("P3CBHYРЗСВНУ", "RZSVNUP3CBHY", strict=True))
_SHAPES = str.maketrans("P3CBHY", "RZSVNU")
_STANDARD = re.compile(r",? GOST ?[\d.-]+$")
_STEEL = re.compile(r"^(?:STEEL|СТАЛЬ|СТ\.) ?(?=\d)")


def _tidy(name: str) -> str:
    name = name.encode(errors="replace").decode()  # Arguments in a foreign code page arrive with lone surrogates.
    text = " ".join(unicodedata.normalize("NFKC", name).translate(_DASHES).upper().split())
    return _STEEL.sub("", re.sub(" ?- ?", "-", text))


@lru_cache(maxsize=2**16)
def name_key(name: str) -> str:
    """Two names with one key are the same name: `рза-с-2000` is `RZA-S-2000`, `Сталь 40Х` is `40X`."""
    return _tidy(name).translate(_SOUNDS)


def looks_like(typed: str, name: str) -> bool:
    """Whether `typed` spells `name` with look-alikes. One way only: P may be a Cyrillic R, but R is never P."""
    signs = (f"(?:{re.escape(sign.translate(_SOUNDS))}|{_LOOK_ALIKES.get(sign, '(?!)')})" for sign in _tidy(typed))
    return re.fullmatch("".join(signs), name_key(name)) is not None


def search_pattern(word: str) -> re.Pattern[str]:
    """Return the pattern that finds a typed word in a `name_key`, with or without the dashes and spaces of either.

    A look-alike counts as in `looks_like`, but 3 is a Z only between letters, as in P3A.
    """
    typed = re.sub(r"(?<=[^\W_])[-_]+(?=[^\W_])", "", _tidy(word[:200]))

    def sign(place: int) -> str:
        own, beside = typed[place], typed[max(place - 1, 0) : place] + typed[place + 1 : place + 2]
        other = _LOOK_ALIKES.get(own) if own != "3" or (len(beside) == 2 and beside.isalpha()) else None
        return f"(?:{re.escape(own.translate(_SOUNDS))}|{other or '(?!)'})"

    return re.compile("[-_ ]?".join(map(sign, range(len(typed)))))


def shape_key(name: str) -> str:
    """Equal for all names that might be look-alike spellings of each other."""
    return name_key(name).translate(_SHAPES)


def natural_order(name: str) -> list[str]:
    """A sort key that puts RZA-S-600 before RZA-S-1000."""
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name_key(name))]


def did_you_mean(typed: str, choices: Iterable[str]) -> str:
    """Return a clause to end a message with, or nothing if no choice is near."""
    by_shape = {shape_key(choice): choice for choice in choices}
    near = difflib.get_close_matches(shape_key(typed[:200]), by_shape, n=3, cutoff=0.6)
    return Message("; did you mean {names}?", names=joined(" or ", map(by_shape.get, near))) if near else ""


class NameIndex:
    """Finds the stored spelling of a typed name."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_key = {name_key(name): name for name in names}
        self._by_shape: dict[str, list[str]] = defaultdict(list)
        for key, name in self._by_key.items():
            self._by_shape[key.translate(_SHAPES)].append(name)

    def find(self, typed: str) -> str | None:
        if (name := self._by_key.get(name_key(typed))) is not None:
            return name
        alike = [name for name in self._by_shape.get(shape_key(typed), ()) if looks_like(typed, name)]
        if len(alike) == 1:
            return alike[0]
        # Steels are cited with their standard, and `40Х` is also written `40Kh`.
        return self._by_key.get(_STANDARD.sub("", name_key(typed)).replace("KH", "X"))
