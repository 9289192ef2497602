"""Pickles, threads, signals and the interpreter's exit."""

import pickle
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ratspline


@pytest.mark.parametrize("scheme", ratspline.info()["schemes"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("kind", ["holes", "failure", "slopes", "times"])
def test_a_pickle_gives_the_same_bits(walk, scheme, dtype, kind):
    x, y, q = walk
    x, y = x.astype(dtype), np.abs(y).astype(dtype)
    y[0, 0], y[1, 1, 5:8] = np.nan, np.nan
    options = {"scheme": scheme, "errors": "missing", "outside": "hold", "max_gap": 3}
    if kind == "failure":
        y[2, 2, 2] = np.inf
    if kind == "slopes" and scheme != "quadratic-linear":
        options["slopes_from"] = np.cos(y.T)
    if kind == "times":
        x, q = ((1e3 * a).astype("M8[ms]") for a in (x, q))
        options["max_gap"] = "3s"
    s = ratspline.fit(x, y.T, axis=0, **options)
    expected = s(q)
    y[:] = 0
    copy = pickle.loads(pickle.dumps(s))
    assert_array_equal(copy(q), expected, strict=True)
    assert_array_equal(copy.status, s.status)


def test_a_pickle_of_another_version_is_refused():
    state = ratspline.fit([0, 1], [0, 1]).__getstate__()
    with pytest.raises(ValueError, match="format version 2"):
        object.__new__(ratspline.Spline).__setstate__(state | {"version": 2})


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
