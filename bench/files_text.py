"""File to file: 100 stations of 10,000 hours in CSV, to 15 minutes, beside pandas with SciPy.

Usage: python3 bench/files_text.py [path of the ratspline command]
"""

import importlib.util
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

STATIONS = 100
HOURS = 10_000
ISO = "%Y-%m-%dT%H:%M:%S"


def write_input(path: Path) -> None:
    import numpy as np
    import pandas as pd

    walks = np.random.default_rng(1).normal(size=(STATIONS, HOURS)).cumsum(axis=1)
    times = pd.date_range("2020-01-01", periods=HOURS, freq="h").strftime(ISO)
    table = {
        "station": np.repeat([f"S{i:03}" for i in range(STATIONS)], HOURS),
        "time": np.tile(times, STATIONS),
        "value": walks.ravel().round(2),
    }
    pd.DataFrame(table).to_csv(path, index=False)


def run_peer(source: Path, result: Path) -> None:
    """It writes times with a space for the T: any `date_format` takes a much slower path."""
    import pandas as pd
    from scipy.interpolate import PchipInterpolator

    table = pd.read_csv(source, parse_dates=["time"], date_format=ISO)
    second = pd.Timedelta(seconds=1)
    parts = []
    for station, rows in table.groupby("station", sort=False):
        start = rows["time"].iloc[0]
        targets = pd.date_range(start, rows["time"].iloc[-1], freq="15min")
        curve = PchipInterpolator((rows["time"] - start) / second, rows["value"])
        values = curve((targets - start) / second)
        parts.append(pd.DataFrame({"station": station, "time": targets, "value": values}))
    pd.concat(parts).to_csv(result, index=False)


def run_ours(command: str, source: Path, result: Path) -> None:
    options = ["--by", "station", "--x", "time", "--slopes", "pchip", "--step", "15min", "-o"]
    subprocess.run([command, "resample", source, *options, result], check=True, capture_output=True)


def check_agreement(ours: Path, peer: Path) -> None:
    import pandas as pd

    tables = [pd.read_csv(p, parse_dates=["time"], date_format="ISO8601") for p in (ours, peer)]
    if len(tables[0]) != STATIONS * (4 * HOURS - 3):
        raise SystemExit(f"ratspline wrote {len(tables[0])} rows")
    pd.testing.assert_frame_equal(tables[0], tables[1], rtol=0, atol=1e-11)


def best_seconds(job: Callable[[], None], result: Path, repeats: int) -> float:
    seconds = []
    for _ in range(repeats):
        result.unlink(missing_ok=True)
        os.sync()  # Or this run would wait for the disk to take what an earlier one wrote.
        start = time.perf_counter()
        job()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def main() -> None:
    print(f"| CSV, {STATIONS} stations of {HOURS:,} hours | Seconds | Ratio |")
    print("|---|--:|--:|")
    if not all(importlib.util.find_spec(name) for name in ("pandas", "scipy")):
        print("| pandas with SciPy | skipped: not installed | |\n")
        return
    built = Path(__file__).parents[1] / "build" / "ratspline"
    command = sys.argv[1] if len(sys.argv) > 1 else str(built)
    with tempfile.TemporaryDirectory() as folder:
        source, ours, peer = (Path(folder, f"{name}.csv") for name in ("in", "ours", "peer"))
        write_input(source)
        our_seconds = best_seconds(lambda: run_ours(command, source, ours), ours, 2)
        peer_seconds = best_seconds(lambda: run_peer(source, peer), peer, 2)
        check_agreement(ours, peer)
    ratio = peer_seconds / our_seconds
    print(f"| ratspline | {our_seconds:.2f} | |")
    print(f"| pandas with SciPy | {peer_seconds:.2f} | {ratio:.1f}x |\n")


if __name__ == "__main__":
    main()
