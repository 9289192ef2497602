"""Threads, signals and the interpreter's exit."""

import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import ratspline


def test_other_threads_run_during_a_call():
    out, seen, done = np.full((64, 2**14), np.nan), [], threading.Event()

    def watch():
        while not done.is_set() and not seen:
            if not np.isnan(out[0, 0]) and np.isnan(out[-1, -1]):
                seen.append(True)

    watcher = threading.Thread(target=watch)
    watcher.start()
    q = np.linspace(0, 2, out.shape[1])
    ratspline.resample([0, 1, 2], np.ones((64, 3)), q, out=out, threads=1, backend="reference")
    done.set()
    watcher.join()
    assert seen


def test_ctrl_c_ends_a_call_before_its_work_is_done():
    x, out = np.arange(2.0**20), np.zeros((4000, 3))
    y = np.broadcast_to(np.sin(x) + 2, (len(out), len(x)))
    main = threading.get_ident()
    threading.Timer(0.3, signal.pthread_kill, (main, signal.SIGINT)).start()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        ratspline.resample(x, y, [1, 2, 3], out=out, scheme="quintic", threads=1, backend="cpu")
    signal.signal(signal.SIGINT, before)
    assert not out[-1].any()
    assert ratspline.resample([0, 1], [0, 2], 0.5) == 1


SETUP = """
import multiprocessing, threading, time
import numpy as np, ratspline
x, y = np.arange(1000.0), np.ones((2000, 1000))
def work(_=None):
    return ratspline.resample(x, y, x, backend="cpu").sum()
"""
DAEMON = """
def forever():
    while work(): pass
threading.Thread(target=forever, daemon=True).start()
time.sleep(0.1)
"""
FORK = """
total = work()
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map(work, range(4)) == [total] * 4
"""


@pytest.mark.parametrize("script", [DAEMON, FORK], ids=["exit during a call", "fork after a call"])
def test_the_interpreter_ends_cleanly(script):
    subprocess.run([sys.executable, "-c", SETUP + script], check=True, timeout=120)
