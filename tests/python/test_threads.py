import os
import subprocess
import sys

import pytest

START = """
import os, threading, pfsp
times = [[(7 * job + 13 * machine) % 97 + 1 for machine in range(10)] for job in range(200)]
def threads_started_by(threads):
    known = set(os.listdir("/proc/self/task"))
    pfsp.evaluate(times, [list(range(200))] * 4000, device="cpu", threads=threads)
    return len(set(os.listdir("/proc/self/task")) - known)
"""


def run(script):
    command = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", START + script]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_one_thread_starts_no_other():
    assert run("print(threads_started_by(1))") == ["0"]


def test_more_threads_than_cores_start_no_more_than_the_cores_and_print_nothing():
    (started,) = run("print(threads_started_by(4096))")
    assert int(started) < len(os.sched_getaffinity(0))


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two cores")
@pytest.mark.parametrize("before", ["threads_started_by(2)", "pfsp.solve(times, time=0.2, device='cpu', threads=2)"])
def test_a_forked_process_gets_a_helper_of_its_own(before):
    script = """
if os.fork() == 0:
    print(threads_started_by(2), flush=True)
    os._exit(0)
os.wait()
"""
    assert run(before + script) == ["1"]


def test_a_fork_does_not_wait_for_the_search_of_another_thread():
    script = """
running, cancel = threading.Event(), threading.Event()
options = dict(algo="brkga", time="1h", threads=2, cancel=cancel, on_improvement=lambda _: running.set())
search = threading.Thread(target=pfsp.solve, args=[times], kwargs=options)
search.start()
running.wait()
if os.fork() == 0:
    os._exit(0)
print(os.wait()[1], search.is_alive())
cancel.set()
"""
    assert run(script) == ["0", "True"]
