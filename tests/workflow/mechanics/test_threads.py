import threading

import pytest
from gears import steel_gear

from spiroid.workflow.assessment.assess import assess
from spiroid.workflow.assessment.task import RatingInputs
from spiroid.workflow.mechanics import threads
from spiroid.workflow.mechanics.design.screening import forget_meshes
from spiroid.workflow.mechanics.spiroid.geometry.gear import Errors
from spiroid.workflow.mechanics.spiroid.loading.settings import Settings
from spiroid.workflow.mechanics.spiroid.rating.duty import Duty
from spiroid.workflow.mechanics.threads import meanwhile, side_by_side, threads_at_most


@pytest.fixture(autouse=True)
def four_threads():
    """On any machine."""
    before = threads._threads.set(4)
    yield
    threads._threads.reset(before)


def test_a_rating_is_the_same_to_the_bit_on_any_number_of_threads():
    callers = set()

    def rated(count):
        forget_meshes()
        with threads_at_most(count):
            gear, built = steel_gear(), [Errors("lead", lead_um=60)]
            task = RatingInputs(gear, tuple(built), Duty(3000, 6000), Settings())
            return assess(task, lambda *_: callers.add(threading.get_ident()), with_rating=True)

    assert rated(1) == rated(2) == rated(4)
    assert callers == {threading.get_ident()}


def test_threads_keep_the_order_and_pass_on_an_error():
    assert side_by_side(lambda row: side_by_side(abs, row), [[-1, 2], [3, -4], []]) == [[1, 2], [3, 4], []]
    with pytest.raises(ZeroDivisionError):
        side_by_side(lambda value: 1 / value, [1, 0, 2])


def test_items_run_at_the_same_time_and_the_first_error_in_order_is_raised():
    together, second_has_failed = threading.Barrier(3, timeout=30), threading.Event()

    def work(item):
        together.wait()
        if item == 1:
            second_has_failed.wait(30)
        if item == 2:
            second_has_failed.set()
        if item:
            raise ValueError(item)

    with pytest.raises(ValueError, match="1"):
        side_by_side(work, range(3))


def test_work_goes_on_meanwhile_and_passes_on_its_error():
    begun = threading.Event()
    with meanwhile(lambda: begun.set() or 7) as result:
        assert begun.wait(30) and result() == 7
    with meanwhile(lambda: 1 / 0) as result, pytest.raises(ZeroDivisionError):
        result()


def test_on_one_thread_work_waits_until_its_result_is_asked_for():
    callers = []
    with threads_at_most(1), meanwhile(lambda: callers.append(threading.get_ident())) as result:
        assert not callers
        result()
    assert callers == [threading.get_ident()]
