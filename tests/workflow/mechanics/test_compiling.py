import os
import subprocess
import sys
from pathlib import Path

import pytest

from spiroid.workflow.cache.files import claim, code_folder

HEAD = "from spiroid.workflow.mechanics.compiling import ahead, compiled\n"
RUN = "import logging, outer; logging.basicConfig(level='INFO'); print(outer.twice(1.0))"


@pytest.fixture
def kept(tmp_path, monkeypatch):
    """The folder of the machine code of two small modules."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.delenv("NUMBA_CACHE_DIR")
    write_inner(1)
    source = f"{HEAD}from inner import more\n@ahead\n@compiled\ndef twice(x: float):\n    return 2 * more(x)\n"
    Path("outer.py").write_text(source)
    return code_folder()


def write_inner(added):
    Path("inner.py").write_text(f"{HEAD}@compiled\ndef more(x):\n    return x + {added}\n")


def run_outer(script=RUN, **environment):
    """Return what it printed, and whether it compiled or waited for that."""
    done = subprocess.run([sys.executable, "-c", script], env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip(), "Compiling" in done.stderr


def test_machine_code_is_kept_until_any_file_that_it_rests_on_changes(kept, tmp_path):
    assert [run_outer() for _ in range(2)] == [("4.0", True), ("4.0", False)]
    write_inner(2)
    assert run_outer() == ("6.0", True)
    names = [str(path.relative_to(tmp_path / "cache")) for path in kept.glob("*.code")]
    assert len(names) == 2 and max(map(len, names)) < 50 and not Path("__pycache__").exists()


def test_numba_s_own_setting_names_the_folder(kept, tmp_path):
    run_outer(NUMBA_CACHE_DIR=str(tmp_path / "other"))
    assert len(list(tmp_path.glob("other/spiroid/*.code"))) == 1 and not kept.exists()


def test_an_empty_a_truncated_or_an_altered_file_is_made_again(kept):
    run_outer()
    [file] = kept.glob("*.code")
    whole = file.read_bytes()
    for damaged in (b"", whole[: len(whole) // 2], whole[:2000] + bytes([whole[2000] ^ 1]) + whole[2001:]):
        file.write_bytes(damaged)
        assert run_outer() == ("4.0", True)
    assert run_outer() == ("4.0", False)


def test_it_runs_where_no_folder_can_be_written_and_says_so(kept):
    kept.parent.touch()
    script = RUN.replace("level=", "stream=__import__('sys').stdout, level=")
    printed, _ = run_outer(script)
    assert printed.endswith("4.0") and printed.count(f"cannot be kept in {kept}") == 1


def test_it_runs_where_its_files_can_be_neither_read_nor_replaced(kept):
    run_outer()
    for file in kept.iterdir():
        file.unlink()
        file.mkdir()
    assert run_outer() == ("4.0", True)


def test_a_process_that_holds_the_lock_is_waited_for_but_not_for_ever(kept):
    script = "import outer, time; from spiroid.workflow.mechanics import compiling as c; "
    stem, _ = run_outer(script + "print(c._stem(c.needed_ahead[0]))")
    with claim(kept / f"{stem}.lock") as is_mine:
        timed = "c.LONGEST_WAIT_S = 1.5; t = time.monotonic(); print(outer.twice(1.0), time.monotonic() - t >= 1.5)"
        assert is_mine and run_outer(script + timed)[0] == "4.0 True"


def test_another_process_compiles_ahead_what_this_one_then_loads_without_the_compiler(kept):
    script = f"""
import outer, pathlib, sys, time
from spiroid.workflow.mechanics.compiling import start_compiling
start_compiling()
for _ in range(600):
    time.sleep(0 if any(pathlib.Path({str(kept)!r}).glob("*.code")) else 0.1)
print(outer.twice(1.0), "numba.np.arraymath" in sys.modules, "scipy.linalg" in sys.modules)
"""
    assert run_outer(script)[0] == "4.0 False False"


def test_it_runs_as_python_where_numba_is_switched_off(kept):
    assert run_outer(NUMBA_DISABLE_JIT="1") == ("4.0", False)


def test_without_numba_the_way_out_is_named(kept):
    script = "import sys, outer; sys.modules['numba'] = None\ntry: outer.twice(1.0)\nexcept RuntimeError as e: print(e)"
    assert "use Python 3.13" in run_outer(script)[0]


def test_a_rating_needs_just_what_is_compiled_ahead():
    script = """
from spiroid.workflow import api
from spiroid.workflow.mechanics import compiling, numba_parts
api.rate("RZA-S-2000")
ahead = {function: [numba_parts.annotated_types(function)] for function in compiling.needed_ahead}
used = {function: code.signatures for function, code in compiling.machine_code.items()}
assert {function: used[function] for function in used if "<locals>" not in function.__qualname__} == ahead
print(len(ahead))
"""
    assert int(run_outer(script)[0]) > 10
