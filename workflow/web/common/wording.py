"""Where a message advises a command or an option, a page names its own control."""

from functools import lru_cache

from ...presenting.words import Words

_HIDDEN, _CORRECT = "“Take hidden and struck-out lines too”", "a correction in the table of columns"
_EXACT, _ORIGIN = "“Solve each valve's own check” solves them", "in the model's form"
# The part of a message's template, and what stands in its place. The whole sentence is then translated in web.po.
ON_PAGES = {
    " (add one with `spiroid set NAME --kind material --new yield_strength_mpa=...`)": " (add one under Other records)",
    "; choose another file with --db": "",
    ", or work on a copy with --db": "",
    '`spiroid set "{name}" --kind type-test outcome=failed` corrects it': "correct it in the test's form",
    "--encoding chooses another": "another can be chosen under “Encoding”",
    "--include-hidden takes it": f"{_HIDDEN} takes it",
    "--column names {heading}": "a correction names {heading}",
    "--answer names {subject}": "an answer names {subject}",
    "--column names a column of torques": f"{_CORRECT} names one of torques",
    "{option} reads it as": f"{_CORRECT} reads it as",
    "as --column says": "as you chose",
    '--column "HEADING=KEY" says': f"{_CORRECT} says",
    '--column "HEADING=KEY" reads a column as {keys}': f"{_CORRECT} says what a heading means",
    "{unit} gives the unit, and {skip} leaves the figures out": "correct its unit in the table of columns",
    "; add the unit to the heading": "",
    "; add the unit": "; give the unit in the table of columns",
    "`spiroid select --valves FILE` finds": "Selection finds",
    "give --kind model": "say so under “The rows are”",
    "{command} removes it": "the model's form removes it",
    "; `protocol --blank` gives a form for one": "",
    "`spiroid list --kind flange` lists them, and `spiroid set NAME --kind flange --new ...` adds one": (
        "the flanges are listed and added under Other records"
    ),
    "--exact solves them": _EXACT,
    "`spiroid rate` names the missing input": "the model's rating names the missing input",
    "`spiroid rate MODEL` lists": "a model's rating lists",
    "as in `spiroid rate`": "as in a rating",
    "`spiroid check --torque` checks it": "to check it, rate a draft with that torque",
    ", and run `spiroid study` for the tolerances": "",
    "; size again with --worm-diameter {worm_mm:g}": ", which the search for the whole gearbox can give it",
    "Size with --whole, which designs": "The search for the whole gearbox designs",
    "no step has input = true": "no step is the driven one",
    # The audit.
    "with `spiroid set` or `spiroid import`": "in the model's form, or import them",
    "Run `spiroid audit --rate`, or `spiroid rate --all`": "Press “Rate every model” in the catalog",
    "Declare the stage's efficiency with `spiroid set`": "Import a sheet with the stage's efficiency",
    "with `spiroid datasheet --customer`": "from the model's documents",
    "Run `spiroid rate` on the model": "Open the model's rating",
    ": `spiroid set PROTOCOL --kind type-test outcome=passed`, or `outcome=failed`": " in the test's form",
    "have the outcome read from it: `spiroid set PROTOCOL --kind type-test outcome=-`": "empty the outcome",
    ': `spiroid set MODEL "errors.CASE.origin=measured"`, or given, assumed, scaled or copied': f" {_ORIGIN}",
    ': `spiroid set MODEL "errors.CASE.origin=copied"`': f" {_ORIGIN}",
    " If it did: {command}": "",
    " If the verdict is right: {command}": "",
    " If it was measured on this gear: {command}": "",
    " To mark it so: {command}": "",
    " If they are right: {command}": "",
    '`spiroid set "ISO 5210 F14" --kind flange --new max_torque_nm=...` adds a row': "It is under Other records",
    "that `spiroid rate` or `spiroid plan` names": "that the model's rating names",
}


@lru_cache(maxsize=4096)
def on_a_page(template: str) -> str:
    for advice, instead in ON_PAGES.items():
        template = template.replace(advice, instead)
    return template


class PageWords(Words):
    @property
    def is_as_written(self) -> bool:
        return False

    def _translation(self, message: str, *also: str) -> tuple[str, str]:
        return super()._translation(on_a_page(message), *also)
