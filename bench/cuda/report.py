#!/usr/bin/env python3
"""Runs the CUDA benchmarks, then CuPy's PchipInterpolator on the same arrays.

CuPy takes only series that share their x, which leaves three of the workloads.
"""

import argparse
import importlib
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# Each workload's axis of x.
AXES = {"upsample": 1, "cube": 0, "scattered": 1}


def keeps_to_samples(cupy: Any, x: Any, y: Any, targets: Any, results: Any, axis: int) -> bool:
    """Whether each result lies between the samples around it, as PCHIP's must."""
    before = cupy.clip(cupy.searchsorted(x, targets) - 1, 0, x.size - 2)
    left, right = y.take(before, axis), y.take(before + 1, axis)
    low, high = cupy.minimum(left, right) - 1e-9, cupy.maximum(left, right) + 1e-9
    return bool(((results >= low) & (results <= high)).all())


def compare(cupy: Any, stem: Path, axis: int) -> str:
    pchip = importlib.import_module("cupyx.scipy.interpolate").PchipInterpolator
    benchmark = importlib.import_module("cupyx.profiler").benchmark
    x, y, targets, seconds = (
        cupy.fromfile(f"{stem}.{part}") for part in ("x", "y", "targets", "seconds")
    )
    y = y.reshape((x.size, -1) if axis == 0 else (-1, x.size))

    def resample() -> Any:
        return pchip(x, y, axis=axis)(targets)

    if not keeps_to_samples(cupy, x, y, targets, resample(), axis):
        sys.exit(f"CuPy's results on {stem.name} leave their samples")
    theirs = statistics.median(benchmark(resample, n_repeat=7, n_warmup=1).gpu_times[0])
    points = y.size // x.size * targets.size
    return f"| {stem.name} | {points / theirs / 1e6:.0f} | {theirs / float(seconds[0]):.1f} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/ratspline_cuda_bench")
    program = parser.parse_args().program
    if not Path(program).exists():
        print("CUDA benchmarks skipped: this build has no CUDA back end")
        return 0
    try:
        cupy = importlib.import_module("cupy")
    except ImportError:
        print("CuPy skipped: it is not installed", flush=True)
        return subprocess.run([program], check=False).returncode
    with tempfile.TemporaryDirectory() as folder:
        status = subprocess.run([program, "--save", folder], check=False).returncode
        if status != 0 or not any(Path(folder).iterdir()):
            return status
        print("\n| Workload | CuPy, M points/s | Times CuPy |\n|---|---|---|")
        for name, axis in AXES.items():
            print(compare(cupy, Path(folder, name), axis), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
