"""The templates' environment. Everything is escaped, so users' text stays text."""

from collections.abc import Callable
from functools import cache, partial
from importlib.metadata import version
from typing import Literal
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined

from ....catalog.fields import Field
from ....catalog.files import MAX_FILE_BYTES
from ....catalog.kinds import field_named
from ....catalog.notation.display import readable
from ...assessment.findings.finding import Term
from ...presenting.part_phrases import PartPhrases
from ...presenting.phrases import SEVERITIES, Phrases, finding_text
from ...presenting.rating_tables import RatingTables
from ...presenting.tables import UNKNOWN
from ...presenting.words import N_, Words, template_functions
from ...selection.valve_list.wording import note_text
from .charts import shaft_sketch
from .work import limit_bars

# The states and kinds whose keys are not their wording.
_TERMS = {
    "read": N_("recognised"),
    "guessed": N_("guessed: check it"),
    "named": N_("as you chose"),
    "units": N_("units of another column"),
    "key": N_("parallel key"),
}


def term(words: Words, key: str) -> str:
    """Word a kind of record, or the state of a change, a column or a job."""
    return words.text(_TERMS.get(key, key.replace("_", " ")))


def figure_label(words: Words, key: str) -> str:
    """Name a figure of a customer's datasheet."""
    return Term(key).worded(words.text)


def address(path: str, /, **query: object) -> str:
    given = urlencode({key: value for key, value in query.items() if value not in (None, "")})
    return f"{path}?{given}" if given else path


def changed_value(words: Words, value: object, beside: object, key: str, kind: str = "model") -> str:
    """Write one side of a field's change. A choice such as `thrust_ball` is worded."""
    is_choice = isinstance(value, str) and field_named(key, kind).value_type is Literal
    return value_text(words, str(value).replace("_", " ") if is_choice else value, beside)


def options(words: Words, field: Field) -> dict[str, str]:
    """Word the values among which a field is chosen; none if it is typed."""
    if field.value_type is bool:
        return {"": "", "yes": words.text("yes"), "no": words.text("no")}
    return {each: words.recorded(each.replace("_", " ")) for each in field.choices and ("", *field.choices)}


def value_text(words: Words, value: object, beside: object = None) -> str:
    """Write a stored value of any type, to the digits that tell it from the value `beside` it."""
    text = readable(value, beside)
    if isinstance(value, bool):
        return words.text("yes") if value else words.text("no")
    figures = value if isinstance(value, list | tuple) else [value]
    if text and isinstance(figures[0], int | float):
        return "; ".join(map(words.localised, text.split("; ")))
    return words.recorded(text)


@cache
def environment(words: Words) -> Environment:
    found = Environment(
        loader=PackageLoader("spiroid.templates", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=lambda value: UNKNOWN if value is None else value,
    )
    own: dict[str, Callable[..., object]] = {"note": note_text, "value": value_text}
    own |= {"term": term, "figure": figure_label, "changed": changed_value, "options": options}
    found.filters.update(template_functions(words), **{name: partial(each, words) for name, each in own.items()})
    found.globals.update(
        _=words.text,
        lang=words.lang,
        say=Phrases(words),
        tabulate=RatingTables(words),
        say_part=PartPhrases(words),
        limit_bars=partial(limit_bars, words),
        shaft_sketch=shaft_sketch,
        address=address,
        worded=partial(finding_text, lang=words.lang, words_class=type(words)),
        severities=SEVERITIES,
        version=version("spiroid"),
        max_file_bytes=MAX_FILE_BYTES,
    )
    return found
