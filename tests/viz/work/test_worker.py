import os
import time
from functools import partial

import pytest

import fact
from viz.work.worker import Worker


@pytest.fixture
def worker():
    worker = Worker()
    yield worker
    worker.stop()


def heard(worker, until=None):
    found, deadline = [], time.monotonic() + 90
    while worker.busy and not (until and until()):
        assert time.monotonic() < deadline
        found += worker.messages()
        time.sleep(0.005)
    return found


def test_results_progress_and_errors(worker):
    worker.submit(partial(fact.concepts, fact.example("probe").without("w1")), reporting=True)
    *steps, (kind, concepts) = heard(worker)
    assert ({step.kind for step in steps}, kind) == ({"progress"}, "done")
    assert fact.check(concepts[0].design).ok

    worker.submit(partial(fact.example, "prob"))
    ((kind, error),) = heard(worker)
    assert (kind, type(error), "Did you mean" in str(error)) == ("failed", fact.DesignError, True)
    worker.submit(partial(divmod, 1, 0))
    assert "ZeroDivisionError" in str(heard(worker)[0].value)


def test_only_the_last_task_is_heard_of_and_a_crash_is_survived(worker):
    worker.submit(partial(time.sleep, 600))
    heard(worker, until=lambda: worker._is_working)
    worker.submit(partial(abs, -1))
    worker.submit(partial(abs, -2))
    assert worker.behind
    worker.restart()
    assert heard(worker) == [("done", 2)]

    worker.submit(partial(os._exit, 1))
    assert [message.kind for message in heard(worker)] == ["failed"]
    worker.submit(partial(abs, -3))
    assert heard(worker) == [("done", 3)]
