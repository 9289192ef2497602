"""Smooths a batch of noisy series, beside SciPy's make_smoothing_spline, on one thread.

Usage: PYTHONPATH=build/python python3 bench/smoothing.py

Each side fits and then evaluates at the samples' own x. SciPy takes series that share x in one
call. Where it needs a loop, its time for a few series stands for all; each costs it the same.
The sides take equal turns, and the fastest call of each counts.
"""

import importlib.util
import os
import time
from collections.abc import Callable
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

import ratspline

SERIES = 2000
SAMPLES = 500
ROUNDS = 5
TURN_SECONDS = 0.5
SPAN = 20.0
PENALTY = (SPAN / (2 * np.pi)) ** 4


def weights(x: Any, span: float) -> Any:
    """The mean spacing around each sample, from its definition in docs/cleaning.md."""
    widths = np.diff(x)
    capped = np.minimum(np.r_[widths[0], widths, widths[-1]], span / 2)
    cells = (capped[:-1] + capped[1:]) / 2
    place = np.r_[0, np.log1p(widths / (span / 2)).cumsum()]
    fade = np.exp(-np.abs(place[:, None] - place))
    return fade @ cells / fade.sum(axis=1)


def best_of(job: Callable[[], Any], seconds: float) -> tuple[Any, float]:
    """The job's result, and its least time in nanoseconds for each value of that."""
    times: list[float] = []
    while sum(times) < seconds:
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return result, min(times) * 1e9 / np.size(result)


def compare(
    label: str, x: Any, y: Any, smooth: Any, peer: Callable[[], Any], within: float
) -> None:
    out = np.zeros_like(y)

    def job() -> Any:
        return ratspline.resample(x, y, x, smooth=smooth, out=out, threads=1, backend="cpu")

    ours = theirs = np.inf
    for _ in range(ROUNDS):
        ours = min(ours, best_of(job, TURN_SECONDS)[1])
        expected, taken = best_of(peer, TURN_SECONDS)
        theirs = min(theirs, taken)
    difference = np.abs(out[: len(expected)] - expected).max()
    if not difference <= within:
        raise SystemExit(f"Smoothing, {label}: ratspline and SciPy differ by {difference:.3g}")
    figures = f"{ours:,.1f} | {theirs:,.0f} | {theirs / ours:,.1f}x | {difference:.0e}"
    print(f"| {label} | {figures} |")


def main() -> None:
    if not importlib.util.find_spec("scipy"):
        print("Smoothing: skipped, as SciPy is missing")
        return
    from scipy.interpolate import make_smoothing_spline as peer

    random = np.random.default_rng(1)
    own = random.uniform(0.5, 1.5, (SERIES, SAMPLES)).cumsum(axis=1)
    shared = own[0]
    even = np.arange(SAMPLES, dtype=float)
    periods = random.uniform(30, 60, (SERIES, 1))
    y = np.sin(2 * np.pi * own / periods) + random.normal(0, 0.2, own.shape)
    w = [weights(x, SPAN) for x in own[:20]]

    print(f"Smoothing {SERIES:,} series of {SAMPLES} samples, in nanoseconds a sample\n")
    print("| Job | ratspline | SciPy | Ratio | Largest difference |")
    print("|---|--:|--:|--:|--:|")
    compare(
        "given span, each its own x",
        own,
        y,
        SPAN,
        lambda: [peer(own[k], y[k], w[k], PENALTY)(own[k]) for k in range(len(w))],
        1e-9,
    )
    compare(
        "given span, shared x",
        shared,
        y,
        SPAN,
        lambda: peer(shared, y, w[0], PENALTY, axis=1)(shared),
        1e-9,
    )
    # On even x both minimise the same score, ratspline to 1 % of the span.
    compare("auto, shared even x", even, y, "auto", lambda: peer(even, y[:3], axis=1)(even), 0.01)


if __name__ == "__main__":
    main()
