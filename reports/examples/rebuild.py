"""Rebuilds the example documents beside this file, and the tutorial's output and pictures. It needs poppler's tools.

With the argument `tutorial`, the example documents are left as they are.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from spiroid.workflow.cli.app import main

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests" / "support"))

import tutorial

HERE = Path(__file__).resolve().parent
IMAGES = tutorial.TUTORIAL.parent / "images"
COMMANDS = (
    "datasheet RZA-S-2000",
    "datasheet RZA-S-2000 --customer --units both",
    "datasheet RZA-S2-11200 --lang ru",
    "datasheet --family RRZA-S",
    "protocol RZA-S-2000",
    "protocol RZA-S-2000 --test --lang ru",
    "protocol RZA-S-4000 --blank",
    "protocol examples/new-gearbox.toml",
)
# Each picture of the tutorial: its document, how its first and its last line begin, and a margin in points.
TUTORIAL_PICTURES = {
    "drawing": ("calculation", "Along the wheel axis", "To scale", 5),
    "protocol": ("calculation", "CALCULATION PROTOCOL", "Left profile angle", 5),
    "maps": ("calculation", "Contact pressure, the largest", "Along the tooth from toe", 5),
    "customer": ("customer", "", "", 24),
}
DOTS_PER_INCH, POINTS_PER_INCH, COLOURS = 100, 72, 64


def write(command: str, db: Path) -> None:
    try:
        main(["--db", str(db), *command.split(), "-o", str(HERE)])
    except SystemExit as stop:
        if stop.code:
            raise


def find_lines(pdf: Path, first: str, last: str) -> tuple[int, float, float]:
    """The number of the first page that has both lines, and their top and bottom in points."""
    layout = subprocess.run(["pdftotext", "-bbox-layout", pdf, "-"], check=True, capture_output=True).stdout.decode()
    for number, page in enumerate(layout.split("<page ")[1:], 1):
        lines = [
            (" ".join(re.findall(r">([^<]+)</word>", words)), float(top), float(bottom))
            for top, bottom, words in re.findall(r'<line .*?yMin="(.*?)".*?yMax="(.*?)">(.*?)</line>', page, re.S)
        ]
        tops = [top for text, top, _ in lines if text.startswith(first)]
        bottoms = [bottom for text, _, bottom in lines if text.startswith(last)]
        if tops and bottoms:
            return number, min(tops), max(bottoms)
    sys.exit(f"No page of {pdf.name} has lines that begin with '{first}' and '{last}'.")


def picture(pdf: Path, png: Path, first: str, last: str, margin: int) -> None:
    """Saves the strip of a page from one line to another."""
    page, top, bottom = find_lines(pdf, first, last)
    options = f"-png -singlefile -r {DOTS_PER_INCH} -f {page}".split()
    subprocess.run(["pdftoppm", *options, pdf, png.with_suffix("")], check=True)
    whole, scale = Image.open(png), DOTS_PER_INCH / POINTS_PER_INCH
    strip = whole.crop((0, (top - margin) * scale, whole.width, (bottom + margin) * scale))
    strip.quantize(COLOURS, Image.Quantize.FASTOCTREE).save(png, optimize=True)


def rebuild_tutorial(folder: Path) -> None:
    for page in (tutorial.FROM_A_DRAWING, tutorial.TUTORIAL):
        (own := folder / page.stem).mkdir()
        tutorial.show_output(page, tutorial.follow(page, own))
    for name, (kind, *strip) in TUTORIAL_PICTURES.items():
        [pdf] = own.glob(f"*/*-{kind}-en.pdf")
        picture(pdf, IMAGES / f"{name}.png", *strip)


def rebuild_examples(folder: Path) -> None:
    os.chdir(HERE.parents[1])
    for command in COMMANDS:
        write(command, folder / "catalog.sqlite")


def rebuild(only_tutorial: bool) -> None:
    if not shutil.which("pdftoppm"):
        sys.exit("pdftoppm is missing: install poppler-utils (Debian, Ubuntu, Fedora) or poppler (macOS)")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Neither the user's catalog nor their company belongs in an example.
        (no_company := folder / "no-company.toml").touch()
        os.environ["SPIROID_COMPANY"] = str(no_company)
        os.environ["SPIROID_CACHE"] = str(folder / "cache")
        os.environ["SPIROID_DB"] = str(folder / "catalog.sqlite")
        rebuild_tutorial(folder)
        if not only_tutorial:
            rebuild_examples(folder)


if __name__ == "__main__":
    rebuild(only_tutorial=sys.argv[1:] == ["tutorial"])
