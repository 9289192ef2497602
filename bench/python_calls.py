"""Time `ratspline.resample` from Python beside the C++ call, on the same arrays and one thread.

The two take turns. Each makes the same calls into an output that exists already, and its fastest
call counts.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

import ratspline

PROGRAM = Path(__file__).resolve().parent.parent / "build/bench/ratspline_bench"
WORKLOADS = ["upsample", "cube", "columns", "scattered", "ragged"]
SAMPLES_OF_A_COLUMN = 137


def load(name: str) -> dict[str, Any]:
    """The arguments of the workload's call."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([PROGRAM, "--dump", name, folder], check=True)
        call: dict[str, Any] = {k: np.fromfile(f"{folder}/{k}") for k in ("x", "y", "q")}
        if name == "ragged":
            call |= {k: np.fromfile(f"{folder}/{k}", np.int64) for k in ("offsets", "q_offsets")}
    if name == "upsample":
        call["y"] = call["y"].reshape(-1, len(call["x"]))
    elif name == "cube":
        call |= {"y": call["y"].reshape(len(call["x"]), -1), "axis": 0}
    elif name == "columns":
        call |= {k: call[k].reshape(-1, SAMPLES_OF_A_COLUMN) for k in ("x", "y")}
    return call


def check(name: str, call: dict[str, Any], out: Any) -> None:
    """Compares the last series' results with the reference."""
    x, y, q = call["x"], call["y"], call["q"]
    if name == "ragged":
        first, first_target = call["offsets"][-2], call["q_offsets"][-2]
        x, y, q, last = x[first:], y[first:], q[first_target:], out[first_target:]
    elif name == "scattered":
        q, last = q[-1000:], out[-1000:]
    else:
        across = 1 if name == "cube" else 0
        x, y, last = np.atleast_2d(x)[-1], y.take(-1, across), out.take(-1, across)
    error = np.abs(last - ratspline.resample(x, y, q, backend="reference")).max()
    if np.isnan(out).any() or not error <= 64 * np.finfo(float).eps * np.abs(y).max():
        sys.exit(f"{name}: the results are wrong")


def time_cpp(name: str) -> tuple[float, int]:
    """The seconds of the fastest call, and how many calls there were."""
    options = [f"--benchmark_filter=^{name}/ratspline", "--benchmark_format=json"]
    [run] = json.loads(subprocess.check_output([PROGRAM, *options]))["benchmarks"]
    if run.get("error_occurred"):
        sys.exit(f"{name}: {run['error_message']}")
    return run["real_time"] * 1e-6, int(run["calls"])


def compare(name: str, rounds: int) -> str:
    call = load(name)
    call |= {"backend": "cpu", "threads": 1}
    out = ratspline.resample(**call)
    cpp, python = [], []
    for _ in range(rounds):
        seconds, calls = time_cpp(name)
        cpp.append(seconds)
        # New memory in each round, as the C++ process gets: where an array lies affects the time.
        call = {k: v.copy() if isinstance(v, np.ndarray) else v for k, v in call.items()}
        out = np.full_like(out, np.nan)
        for _ in range(calls):
            start = time.perf_counter()
            ratspline.resample(**call, out=out)
            python.append(time.perf_counter() - start)
    check(name, call, out)
    ratio = min(python) / min(cpp)
    return f"| `{name}` | {min(cpp) * 1e3:.1f} | {min(python) * 1e3:.1f} | {ratio:.2f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=WORKLOADS)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    # One core for both: Python's call runs on a new thread, and cores differ on a shared machine.
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print("| Workload | C++, ms | Python, ms | Python / C++ |")
    print("|---|---|---|---|")
    for name in arguments.workloads:
        print(compare(name, arguments.rounds), flush=True)


if __name__ == "__main__":
    main()
