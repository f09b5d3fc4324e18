"""The import rule: data goes one way, from the catalog through the mechanics to the output."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
IO_MODULES = {"sqlite3", "sqlmodel", "sqlalchemy", "pathlib", "typer", "rich", "matplotlib", "jinja2", "weasyprint"}
MAY_IMPORT = {
    "catalog": ("spiroid.catalog",),
    "workflow/mechanics": ("spiroid.workflow.mechanics",),
    "workflow/mechanics/contact": tuple(
        f"spiroid.workflow.mechanics.{name}" for name in ("contact", "arrays", "errors")
    ),
}


def imported_names(path):
    package = ["spiroid", *path.relative_to(ROOT).parent.parts]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            module = ".".join([*base, *filter(None, [node.module])])
            yield from (f"{module}.{alias.name}" for alias in node.names)


def imports_under(folder):
    return [(path.name, name) for path in (ROOT / folder).rglob("*.py") for name in imported_names(path)]


@pytest.mark.parametrize(("folder", "allowed"), MAY_IMPORT.items())
def test_a_lower_layer_imports_nothing_from_the_rest(folder, allowed):
    own = [(file, name) for file, name in imports_under(folder) if name.split(".")[0] == "spiroid"]
    assert [(file, name) for file, name in own if not name.startswith(allowed)] == []


def test_the_mechanics_has_no_database_files_or_printing():
    assert [item for item in imports_under("workflow/mechanics") if item[1].split(".")[0] in IO_MODULES] == []
