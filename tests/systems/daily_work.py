"""Uses an installed spiroid as its user would, in the current folder. It needs no other package.

    python daily_work.py [RATINGS.json]

The ratings must be those of the file, which `python daily_work.py --ratings RATINGS.json` writes on another system.
"""

import json
import math
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

MODELS = ("RZA-S-2000", "RZAM-S-500", "RRZA-S-3500")
TORQUES = ("allowable_torque_nm", "contact_limit_nm", "bending_limit_nm", "rated_torque_nm")
TOLERANCE = 1e-3  # that of the search for a torque, since each system rounds in its own way
CATALOG = Path("каталог редукторов.sqlite")
LONGEST_S = 600


def spiroid(*arguments, status=0):
    command = [sys.executable, "-c", "from spiroid.workflow.cli.app import main; main()", "--db", CATALOG, *arguments]
    start = time.perf_counter()
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=LONGEST_S)
    assert done.returncode == status, (arguments, done.returncode, done.stderr.decode(errors="replace"))
    print(f"{time.perf_counter() - start:5.1f} s  spiroid {' '.join(arguments)}", flush=True)
    return json.loads(done.stdout.decode("ascii")) if "--json" in arguments else done.stdout.decode()


def ratings():
    rated = {model: spiroid("rate", model, "--json") for model in MODELS}
    return {f"{model} {key}": rating[key] for model, rating in rated.items() for key in TORQUES}


def check_ratings(reference):
    found = ratings()
    assert all(0 < torque_nm < math.inf for torque_nm in found.values()), found
    if reference:
        misses = {key: abs(found[key] / nm - 1) for key, nm in json.loads(Path(reference).read_text("ascii")).items()}
        assert len(misses) == len(found) and max(misses.values()) < TOLERANCE, misses
        print(f"         The torques differ from the other system's by {max(misses.values()):.0e} at most.")


def check_documents_and_files():
    spiroid("rate", MODELS[0], "--pdf", "протокол расчёта.pdf", "--lang", "ru")
    assert Path("протокол расчёта.pdf").read_bytes().startswith(b"%PDF")
    Path("массы.csv").write_text("Обозначение;Масса, кг;Примечание\nРЗА-С-2000;19,5;взвешен\n", "cp1251")
    [change] = spiroid("import", "массы.csv", "--json")["changes"]
    assert {each["field"]: each["new"] for each in change["values"]} == {"mass_kg": 19.5, "note": "взвешен"}
    assert "DS-0001" in spiroid("datasheet", MODELS[0], "--customer", "-o", "лист.html")
    spiroid("export", "всё.sqlite")
    spiroid("import", "всё.sqlite", "--replace")
    assert "DS-0001" in spiroid("datasheet", "--issued")


def check_study():
    units = ("study", MODELS[0], "--only", "monte-carlo", "--samples", "10", "--seed", "1", "--fresh", "--json")
    parallel, serial = (spiroid(*units, "--workers", workers)["monte_carlo"] for workers in "21")
    assert parallel and parallel == serial


def check_pages():
    from spiroid.workflow import api

    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())
    start = time.perf_counter()
    with api.serve(browser=False, db=CATALOG) as server:
        assert MODELS[0] in browser.open(server.address).read().decode()
        root = server.address.partition("/?")[0]
        assert "followJob" in browser.open(f"{root}/static/pages.js").read().decode()
        address = f"{root}/model/rating?name={MODELS[0]}&lang=ru"  # A worker solves the maps of its flanks.
        while "data-job" in (page := browser.open(address).read().decode()):
            assert time.perf_counter() - start < LONGEST_S, page
            time.sleep(0.5)
        assert "Контактное давление" in page, page
    print(f"{time.perf_counter() - start:5.1f} s  a job in `serve`")


def main(*arguments):
    sys.stdout.reconfigure(encoding="utf-8")
    if arguments[:1] == ("--ratings",):
        Path(arguments[1]).write_text(json.dumps(ratings()), "ascii")
        return
    assert MODELS[0] in spiroid("list")
    check_ratings(*arguments or [None])
    check_documents_and_files()
    check_study()
    check_pages()
    spiroid("rate", "no such model", status=2)


if __name__ == "__main__":
    main(*sys.argv[1:])
