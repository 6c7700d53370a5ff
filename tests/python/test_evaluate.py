import multiprocessing
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import pfsp


def by_the_book(times, order):
    front = [0] * times.shape[1]
    flowtime = 0
    for job in order:
        done = 0
        for machine, time in enumerate(times[job].tolist()):
            done = front[machine] = max(done, front[machine]) + time
        flowtime += done
    return {"makespan": front[-1], "flowtime": flowtime}


def sample(jobs, machines, count, longest=99):
    random = np.random.default_rng(jobs)
    orders = random.permuted(np.tile(np.arange(jobs), (count, 1)), axis=1)
    return random.integers(0, longest + 1, (jobs, machines)), orders


@pytest.mark.parametrize("device", ["auto", "reference"])
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
@pytest.mark.parametrize(("jobs", "machines", "longest"), [(1, 1, 99), (33, 5, 99), (12, 33, 70_000)])
def test_values_equal_the_recurrence(jobs, machines, longest, objective, device):
    times, orders = sample(jobs, machines, 67, longest)
    evaluator = pfsp.Evaluator(times, objective=objective, device=device)
    for batch in (orders, orders[::2, : (jobs + 1) // 2].astype(np.uint16), orders.tolist()):
        assert evaluator(batch).tolist() == [by_the_book(times, order)[objective] for order in batch]
    assert evaluator(orders[0]) == by_the_book(times, orders[0])[objective]
    assert evaluator(orders[:0]).shape == (0,)


def test_a_batch_may_take_several_calls_of_the_kernel():
    times, orders = sample(500, 200, 700)
    values = pfsp.evaluate(times, orders)
    assert [values[k] for k in (0, 400, 699)] == [by_the_book(times, orders[k])["makespan"] for k in (0, 400, 699)]
    orders[698, 0] = 500
    with pytest.raises(pfsp.InputError, match="order 698 has job 500"):
        pfsp.evaluate(times, orders)


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ([1, 2, 3], "job 3, but the jobs are 0 to 2"),
        ([[0, 1, 2], [0, -1, 2]], "order 1 has job -1"),
        ([65536, 1, 2], "job 65536"),
        ([0, 1, 1], "job 1 twice"),
        ([0, 1, 2, 0], "shape"),
        ([], "shape"),
        ([0.5, 1, 2], "integers"),
        ([[0, 1], [2]], "same length"),
    ],
)
def test_bad_orders_are_refused(orders, cause):
    with pytest.raises(pfsp.InputError, match=cause):
        pfsp.evaluate([[5, 2], [1, 6], [4, 4]], orders)


def test_threads_may_share_an_evaluator():
    times, orders = sample(50, 10, 4000)
    evaluator = pfsp.Evaluator(times)
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(np.concatenate(list(pool.map(evaluator, np.split(orders, 40)))), evaluator(orders))


def evaluate_on_two_threads():
    return pfsp.evaluate(*sample(200, 20, 4000), device="cpu", threads=2).tolist()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_use_threads_too():
    expected = evaluate_on_two_threads()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(evaluate_on_two_threads).get(timeout=60) == expected
