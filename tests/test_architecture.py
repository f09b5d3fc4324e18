"""The layout of docs/architecture.md: which package may import which, and how large a folder may grow."""

import ast
import re
from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SOURCES = [
    path.relative_to(ROOT)
    for top in ("catalog", "workflow", "templates")
    for path in sorted((ROOT / top).rglob("*.py"))
]
IO_MODULES = {"sqlite3", "sqlmodel", "sqlalchemy", "pathlib", "typer", "rich", "matplotlib", "jinja2", "weasyprint"}

# Each package may import those of the floors below it. The first holds small modules that any floor may use.
FLOORS = (
    {"cache", "plain_data", "rounding", "sources"},
    {"mechanics", "catalog"},
    {"assessment"},
    {"presenting", "running"},
    {
        "audit",
        "cad",
        "design",
        "documents",
        "editing",
        "rating",
        "selection",
        "stages",
        "study",
        "validation",
        "verification",
    },
    {"web", "api", "cli", "__init__"},
)
FLOOR = {name: number for number, names in enumerate(FLOORS) for name in names} | {"templates": -1, "errors": 1.5}
STARTS_THE_SERVER = {("api", "web"), ("cli", "web")}


def import_nodes(source):
    tree = ast.parse((ROOT / source).read_text(encoding="utf-8"))
    return [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]


def absolute_imports(source):
    for node in import_nodes(source):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif not node.level:
            yield node.module.split(".")[0]


def own_imports(source):
    """The files that a relative import leads to, as an editor follows it."""
    for node in import_nodes(source):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = source.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                found = (base / f"{alias.name}.py", base / alias.name / "__init__.py", base.with_suffix(".py"))
                yield next(path for path in found if (ROOT / path).exists())


IMPORTS = [(source, target) for source in SOURCES for target in own_imports(source)]


def top_package(path):
    return Path(path.parts[1]).stem if path.parts[0] == "workflow" else path.parts[0]


def test_the_source_imports_itself_relatively():
    assert [source for source in SOURCES if "spiroid" in absolute_imports(source)] == []


def test_each_floor_imports_only_those_below_it():
    used = ((source, top_package(source), top_package(target)) for source, target in IMPORTS)
    upward = [(source, own, other) for source, own, other in used if own != other and FLOOR[other] >= FLOOR[own]]
    assert [(source, other) for source, own, other in upward if (own, other) not in STARTS_THE_SERVER] == []


def test_no_packages_import_each_other_even_by_way_of_others():
    graph = defaultdict(set)
    for source, target in IMPORTS:
        if source.parent != target.parent and source.name != "api.py":
            graph[source.parent].add(target.parent)
    order = list(TopologicalSorter(graph).static_order())  # raises CycleError, which names the packages
    assert order.index(Path("catalog")) < order.index(Path("catalog/store"))


@pytest.mark.parametrize(
    ("package", "barred"),
    [
        ("contact", ("spiroid", "design", "tolerances", "stages")),
        ("spiroid/geometry", ("spiroid/bending", "spiroid/loading", "spiroid/rating")),
        ("spiroid/bending", ("spiroid/loading", "spiroid/rating")),
        ("spiroid/loading", ("spiroid/rating",)),
        ("shaft", ("spiroid", "parts")),
        ("spiroid", ("parts", "design", "tolerances", "stages")),
    ],
)
def test_the_mechanics_imports_against_the_flow_of_its_data(package, barred):
    mechanics = Path("workflow/mechanics")
    used = [target for source, target in IMPORTS if source.is_relative_to(mechanics / package)]
    assert used
    assert [target for target in used if any(target.is_relative_to(mechanics / name) for name in barred)] == []


def test_the_mechanics_and_the_assessment_have_no_database_files_or_printing():
    mechanics = [source for source in SOURCES if top_package(source) in ("mechanics", "assessment")]
    assert [source for source in mechanics if IO_MODULES & set(absolute_imports(source))] == []


def test_a_folder_holds_at_most_twenty_modules():
    counts = Counter(source.parent for source in SOURCES if source.name != "__init__.py")
    assert {folder: count for folder, count in counts.items() if count > 20} == {}


def test_the_manual_s_walk_through_a_rating_names_code_that_exists():
    steps = re.findall(
        r"\| `(\S+\.py)`: `(?:\w+\.)?(\w+)`", (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    )
    assert len(steps) > 10
    for path, name in steps:
        (source,) = (each for each in SOURCES if each.as_posix().endswith(f"/{path}"))
        assert re.search(rf"(def|class) {name}\b", (ROOT / source).read_text(encoding="utf-8")), path
