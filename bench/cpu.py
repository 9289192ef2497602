"""Runs ratspline_bench and SciPy on the five workloads, and prints the ratios as Markdown.

Contenders take turns in several rounds, and the fastest call of each counts.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

PROGRAM = Path(__file__).resolve().parent.parent / "build/bench/ratspline_bench"
WORKLOADS = ["upsample", "cube", "columns", "scattered", "ragged"]
PEERS = ["SciPy", "Boost", "oneMKL", "GSL"]
SCHEMES = ["cubic", "quartic", "quartic-linear", "quadratic-linear", "quintic"]

Array = NDArray[np.float64]


@dataclass
class Run:
    seconds: float
    points: float
    extra_mb: float = 0
    samples: float = 0

    @property
    def speed(self) -> float:
        """In millions of points a second."""
        return self.points / self.seconds / 1e6


Runs = dict[str, Run]


def run_program(runs: Runs, pattern: str, rounds: int, vectors: str = "") -> str:
    """Keeps the best run of each benchmark that matches. Returns the instruction set that ran."""
    command = [str(PROGRAM), f"--benchmark_filter={pattern}", "--benchmark_format=json"]
    environment = os.environ | ({"RATSPLINE_VECTORS": vectors} if vectors else {})
    for _ in range(rounds):
        text = subprocess.check_output(command, env=environment)
        report = json.loads(text)
        for row in report["benchmarks"]:
            name = row["name"].split("/iterations")[0]
            if row.get("error_occurred"):
                sys.exit(f"{name}: {row['error_message']}")
            run = Run(row["real_time"] / 1e6, row["points"], row["extra_mb"], row.get("samples", 0))
            best = runs.setdefault(name, run)
            best.seconds = min(best.seconds, run.seconds)
            best.extra_mb = max(best.extra_mb, run.extra_mb)
    return str(report["context"]["vectors"])


def scipy_job(name: str, folder: str) -> Callable[[], list[Array]]:
    """SciPy at its best: in tiles that fit the cache, with random targets sorted first."""
    from scipy.interpolate import PchipInterpolator as Pchip

    x, y, q = (np.fromfile(f"{folder}/{array}") for array in "xyq")
    starts, q_starts = (np.fromfile(f"{folder}/{a}", np.int64) for a in ("offsets", "q_offsets"))

    def tiles() -> list[Array]:
        rows = y.reshape(-1, len(x)).T if name == "upsample" else y.reshape(len(x), -1)
        return [Pchip(x, rows[:, s : s + 128])(q) for s in range(0, rows.shape[1], 128)]

    def columns() -> list[Array]:
        pairs = zip(x.reshape(-1, 137), y.reshape(-1, 137), strict=True)
        return [Pchip(own_x, own_y)(q) for own_x, own_y in pairs]

    def scattered() -> list[Array]:
        order, out = np.argsort(q), np.empty_like(q)
        out[order] = Pchip(x, y)(q[order])
        return [out]

    def ragged() -> list[Array]:
        xs, ys = np.split(x, starts[1:-1]), np.split(y, starts[1:-1])
        return [Pchip(*xy)(at) for *xy, at in zip(xs, ys, np.split(q, q_starts[1:-1]), strict=True)]

    return {"columns": columns, "scattered": scattered, "ragged": ragged}.get(name, tiles)


def run_scipy(name: str, points: float, rounds: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([PROGRAM, "--dump", name, folder], check=True)
        job = scipy_job(name, folder)
        y = np.fromfile(f"{folder}/y")
    times: list[float] = []
    while len(times) < rounds and sum(times) < 5:
        start = time.perf_counter()
        parts = job()
        times.append(time.perf_counter() - start)
    out = np.concatenate([part.ravel() for part in parts])
    if out.size != points or not y.min() - 1e-9 <= out.min() < out.max() <= y.max() + 1e-9:
        sys.exit(f"{name}/SciPy: the results are not those of these samples")
    return Run(min(times), points)


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"{title}\n")
    for cells in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(cells) + " |")
    print(flush=True)


def print_peers(runs: Runs, avx2: Runs, vectors: str) -> None:
    def speed(name: str) -> str:
        if name not in runs:
            return "skipped"
        value = runs[name].speed
        return "< 0.1" if value < 0.1 else f"{value:.{0 if value > 30 else 1}f}"

    def ratio(ours: Runs, workload: str) -> str:
        peers = [runs[f"{workload}/{p}"].speed for p in PEERS if f"{workload}/{p}" in runs]
        if not peers:
            return "skipped"
        return f"{ours[f'{workload}/ratspline'].speed / max(peers):.1f}×"

    def row(w: str) -> list[str]:
        speeds = [speed(f"{w}/{c}") for c in [*PEERS, "ratspline", "limit1"]]
        return [f"`{w}`", *speeds, ratio(runs, w), *([ratio(avx2, w)] if avx2 else [])]

    header = ["Workload", *PEERS, "ratspline", "Memory limit", "Over the best peer"]
    table(
        f"Million points a second on one thread, with {vectors}:",
        [*header, "With AVX2"] if avx2 else header,
        map(row, WORKLOADS),
    )


def print_variations(runs: Runs) -> None:
    def row(label: str, cell: Callable[[str], str]) -> list[str]:
        return [label, *map(cell, WORKLOADS)]

    def speed(label: str, variant: str, base: str = "ratspline") -> list[str]:
        return row(
            label, lambda w: f"{runs[f'{w}/{variant}'].speed / runs[f'{w}/{base}'].speed:.2f}"
        )

    def stored(w: str) -> str:
        return f"{runs[f'{w}/fit'].extra_mb * 2**20 / 8 / runs[f'{w}/fit'].samples:.1f}"

    table(
        "Speed as a multiple of the ratspline column above, unless the row names another; memory:",
        ["Variation", *(f"`{w}`" for w in WORKLOADS)],
        [
            speed("`f32`", "f32"),
            speed("Two threads", "threads2"),
            speed("Two threads, over their memory limit", "threads2", "limit2"),
            speed("1 % of the samples missing", "holes"),
            speed("Rain: `positive` over `monotone`", "rain-positive", "rain-monotone"),
            speed("Fit alone", "fit"),
            speed("Evaluate alone", "evaluate"),
            speed("Verify over fit", "verify", "fit"),
            *(speed(f"`{scheme}`", scheme) for scheme in SCHEMES[1:]),
            row("`resample`: extra MB", lambda w: f"{runs[f'{w}/ratspline'].extra_mb:.0f}"),
            row("`fit`: numbers a sample", stored),
        ],
    )
    print(
        f"One call on 16 samples and 16 targets: {runs['small/ratspline'].seconds * 1e6:.1f} µs\n"
    )


def print_growth(runs: Runs) -> None:
    def row(name: str) -> list[str]:
        workload, grown = name.split("/grown-")
        usual = "holes" if grown.endswith("holes") else "ratspline"
        factor = runs[name].seconds / runs[f"{workload}/{usual}"].seconds
        return [f"`{workload}`", grown, f"{factor:.1f}×", f"{runs[name].extra_mb:.0f}"]

    def long_row(scheme: str) -> list[str]:
        short, long = runs[f"long/{scheme}"], runs[f"long/{scheme}/grown"]
        return [f"`{scheme}`", f"{short.speed:.1f}", f"{long.seconds / short.seconds:.1f}×"]

    table(
        "Growth:",
        ["Workload", "Ten times the", "Time", "Extra MB"],
        (row(name) for name in runs if "/grown-" in name),
    )
    table(
        "Fitting and proving one series of a million uneven knots:",
        ["Scheme", "Million knots a second", "Time for ten million"],
        map(long_row, SCHEMES),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=2)
    rounds = parser.parse_args().rounds
    runs: Runs = {}
    avx2: Runs = {}
    vectors = run_program(runs, ".", rounds)
    # The figures that are quoted most get as many rounds again.
    run_program(runs, f"/(ratspline|holes|threads2|{'|'.join(PEERS)})/", rounds)
    if vectors.startswith("AVX3"):
        run_program(avx2, "/ratspline", rounds, "AVX2")
    try:
        for name in WORKLOADS:
            runs[f"{name}/SciPy"] = run_scipy(name, runs[f"{name}/ratspline"].points, 2 * rounds)
    except ImportError:
        pass
    print_peers(runs, avx2, vectors)
    print_variations(runs)
    print_growth(runs)


if __name__ == "__main__":
    main()
