"""Time whole commands that take a NetCDF cube from 3-hourly to hourly.

The cube is synthetic: float32, 248 x 360 x 720, 257 MB in and 769 MB out. The peers are xarray's
pchip on Dask and CDO's linear inttime. Each output is checked before its time counts.
"""

import argparse
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

try:
    import netCDF4
    import numpy as np
    from numpy.typing import NDArray
except ImportError as absent:
    print(f"NetCDF, file to file: skipped, as {absent.name} is not installed")
    sys.exit()

STEPS, LATITUDES, LONGITUDES = 248, 360, 720
HOURS = 3  # Between samples.
TURN_SECONDS = 6

XARRAY = """
import sys, numpy, xarray
cube = xarray.open_dataset(sys.argv[1], chunks={"time": -1, "lat": 10}, decode_times=False)
hours = numpy.arange(cube.time[0], cube.time[-1] + 1)
cube.interp(time=hours, method="pchip").astype("float32").to_netcdf(sys.argv[2])
"""

# A child's peak memory starts at its parent's, so a small process stands between.
MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=sys.stderr)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""

Values = NDArray[np.float32]


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    peak_mb: float


def write_cube(path: Path, steps: int, compress: bool) -> None:
    """Write temperatures with a daily cycle and noise."""
    random = np.random.default_rng(1)
    with netCDF4.Dataset(path, "w") as cube:
        for name, units, values in (
            ("time", "hours since 2020-01-01 00:00:00", HOURS * np.arange(steps)),
            ("lat", "degrees_north", np.linspace(-89.75, 89.75, LATITUDES)),
            ("lon", "degrees_east", np.linspace(0, 359.5, LONGITUDES)),
        ):
            cube.createDimension(name, len(values))
            coordinate = cube.createVariable(name, "f8", (name,))
            coordinate.units = units
            coordinate[:] = values
        field = cube.createVariable(
            "t2m",
            "f4",
            ("time", "lat", "lon"),
            compression="zlib" if compress else None,
            complevel=1,
            chunksizes=(1, LATITUDES, LONGITUDES) if compress else None,
        )
        field.units = "K"
        climate = 250 + 50 * np.cos(np.radians(cube["lat"][:]))[:, np.newaxis]
        for step in range(steps):
            day = 5 * np.sin(np.radians(cube["lon"][:] + 15 * HOURS * step))
            field[step] = climate + day + random.standard_normal((LATITUDES, LONGITUDES))


def read_rows(path: Path) -> Values:
    """Every series at three latitudes."""
    with netCDF4.Dataset(path) as cube:
        cube.set_auto_mask(False)
        return np.asarray(cube["t2m"][:, :: LATITUDES // 2 - 1], dtype=np.float32)


def check(name: str, samples: Values, results: Values) -> None:
    """All three methods return each sample, and lie strictly between two that differ."""
    if len(results) != HOURS * (len(samples) - 1) + 1:
        sys.exit(f"{name} wrote {len(results)} times")
    rounding = 0 if name == "ratspline" else 1e-4
    low, high = np.minimum(samples[:-1], samples[1:]), np.maximum(samples[:-1], samples[1:])
    good = np.all(np.abs(results[::HOURS] - samples) <= rounding)
    for hour in range(1, HOURS):
        between = results[hour::HOURS]
        good &= np.all((between >= low - rounding) & (between <= high + rounding))
        good &= np.all(((between > low) & (between < high)) | (high - low < 0.5))
    if not good:
        sys.exit(f"{name} wrote wrong values")


def measure(name: str, command: list[str], samples: Values, output: Path) -> Run:
    """Run a command that writes `output`, check that, and remove it."""
    os.sync()  # Or this run would wait for the disk to take what an earlier one wrote.
    done = subprocess.run(
        [sys.executable, "-S", "-c", MEASURE, *command], capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        sys.exit(f"{name} failed:\n{done.stderr}")
    check(name, samples, read_rows(output))
    output.unlink()
    seconds, kibibytes = map(float, done.stdout.split())
    return Run(seconds, kibibytes * 1024 / 1e6)


def contenders(ratspline: Path, cube: Path, output: Path) -> dict[str, list[str] | None]:
    """Each one's command; None where it is not installed."""
    files = [str(cube), str(output)]
    has_xarray = all(importlib.util.find_spec(name) for name in ("xarray", "dask", "scipy"))
    threads = str(len(os.sched_getaffinity(0)))
    cdo = ["cdo", "-s", "-P", threads, "inttime,2020-01-01,00:00:00,1hour", *files]
    return {
        "ratspline": [str(ratspline), "resample", files[0], "--step", "1h", "-o", files[1]],
        "xarray pchip": [sys.executable, "-c", XARRAY, *files] if has_xarray else None,
        "CDO linear": cdo if shutil.which("cdo") else None,
    }


def compare(commands: dict[str, list[str] | None], cube: Path, output: Path, rounds: int) -> None:
    samples = read_rows(cube)
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            # A virtual machine may hand free memory back to its host, and the first run after a
            # pause then waits for it. So a turn has several runs, unless they are long.
            end = time.monotonic() + TURN_SECONDS
            while command and time.monotonic() < end:
                runs[name].append(measure(name, command, samples, output))

    print(f"| NetCDF, {cube.stat().st_size / 1e6:.0f} MB in | Seconds | Peak MB | Ratio |")
    print("|---|--:|--:|--:|")
    for name, own in runs.items():
        if not own:
            print(f"| {name} | skipped: not installed | | |")
            continue
        run = min(own)
        ratio = (
            f"{run.seconds / min(runs['ratspline']).seconds:.1f}x" if name != "ratspline" else ""
        )
        print(f"| {name} | {run.seconds:.2f} | {run.peak_mb:.0f} | {ratio} |")
    print(flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[1] / "build" / "ratspline"
    parser.add_argument("--ratspline", type=Path, default=default, help="the command to time")
    parser.add_argument("--rounds", type=int, default=3, help="the fastest run counts")
    parser.add_argument("--compress", action="store_true", help="deflate the cube, a map a chunk")
    parser.add_argument(
        "--tenfold",
        action="store_true",
        help="also run ratspline on ten times as many steps (takes 13 GB of disk)",
    )
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory(prefix="ratspline-bench-") as folder:
        cube, output = Path(folder, "cube.nc"), Path(folder, "hourly.nc")
        commands = contenders(arguments.ratspline, cube, output)
        write_cube(cube, STEPS, arguments.compress)
        compare(commands, cube, output, arguments.rounds)
        if arguments.tenfold:
            write_cube(cube, 10 * STEPS, arguments.compress)
            compare({"ratspline": commands["ratspline"]}, cube, output, arguments.rounds)


if __name__ == "__main__":
    main()
