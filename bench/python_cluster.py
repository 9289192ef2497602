"""Pass an array that is larger than the workers' memory through a Dask cluster, file to file.

The cluster is two worker processes on loopback. The cube is synthetic float32, and goes from
3-hourly to every 90 minutes in chunks that cut the time axis. In the last run one worker is killed
on the way. Every result is compared, bit for bit, with the call in memory.
"""

import argparse
import logging
import os
import shutil
import signal
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr
from dask.distributed import Client, LocalCluster

import ratspline.xarray

WORKERS, WORKER_MB = 2, 600
STEPS, LATITUDES, LONGITUDES = 1024, 480, 720
CHUNKS = {"time": 64, "lat": 60}


def write_cube(path: Path) -> None:
    """Humidity that often touches 100 %, with one value in a thousand missing."""
    random = np.random.default_rng(1)
    with netCDF4.Dataset(path, "w") as cube:
        for name, size in (("time", STEPS), ("lat", LATITUDES), ("lon", LONGITUDES)):
            cube.createDimension(name, size)
        cube.createVariable("time", "f8", ("time",))[:] = 3 * np.arange(STEPS)
        humidity = cube.createVariable("humidity", "f4", ("time", "lat", "lon"))
        for step in range(STEPS):
            noise = random.random((LATITUDES, LONGITUDES), np.float32)
            humidity[step] = np.where(noise < 1e-3, np.nan, np.minimum(60 + 50 * noise, 100))


def job(cube: xr.Dataset) -> xr.Dataset:
    return cube.ratspline.resample(time=1.5, min=0, max=100)


def is_intact(source: Path, result: Path) -> bool:
    engine = "zarr" if result.suffix == ".zarr" else "netcdf4"
    with (
        xr.open_dataset(source) as cube,
        xr.open_dataset(result, engine=engine, decode_cf=False) as written,
    ):
        for start in range(0, LATITUDES, CHUNKS["lat"]):
            rows = {"lat": slice(start, start + CHUNKS["lat"])}
            ours, theirs = (d.humidity.values.view("u4") for d in (job(cube[rows]), written[rows]))
            if not np.array_equal(ours, theirs):
                return False
    return True


def peak_mb() -> float:
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def kill_a_worker_midway(client: Client, writing: Any, result: Path, blocks: int) -> None:
    victim = min(client.run(os.getpid).values())
    while sum(len(files) for _, _, files in os.walk(result / "humidity")) < blocks / 3:
        if writing.done():
            sys.exit(f"the job ended before a worker could be killed: {writing.result()}")
        time.sleep(0.05)
    os.kill(victim, signal.SIGKILL)


def run(source: Path, result: Path, kill: bool) -> str:
    cluster = LocalCluster(
        n_workers=WORKERS,
        threads_per_worker=1,
        memory_limit=f"{WORKER_MB}MB",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=source.parent,
        silence_logs=logging.CRITICAL,
    )
    with cluster, Client(cluster) as client, xr.open_dataset(source, chunks=CHUNKS) as cube:
        before = set(client.run(os.getpid).values())
        start = time.perf_counter()
        fine = job(cube)
        if result.suffix == ".zarr":
            fine.humidity.encoding["compressors"] = None  # As the NetCDF files have none.
            writing = client.compute(fine.to_zarr(result, compute=False, zarr_format=2))
        else:
            writing = client.compute(fine.to_netcdf(result, compute=False))
        if kill:
            kill_a_worker_midway(client, writing, result, fine.humidity.data.npartitions)
        writing.result()
        seconds = time.perf_counter() - start
        lost = len(before - set(client.run(os.getpid).values()))
        peak = max(client.run(peak_mb).values())
    if lost != kill or not is_intact(source, result):
        sys.exit(f"{result.name}: {lost} workers were lost, or the result differs")
    shutil.rmtree(result) if result.is_dir() else result.unlink()
    return f"{fine.nbytes / 1e6:.0f} | {seconds:.1f} | {peak:.0f} | {lost} | the same bits"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", help="where the files go; they take 4.3 GB")
    with tempfile.TemporaryDirectory(dir=parser.parse_args().folder) as name:
        folder = Path(name)
        source = folder / "cube.nc"
        write_cube(source)
        print(
            f"{source.stat().st_size / 1e6:.0f} MB of NetCDF through {WORKERS} workers of "
            f"{WORKER_MB} MB each, with ratspline {ratspline.__version__}.\n"
        )
        print("| Output | MB out | Seconds | Peak MB of a worker | Workers killed | Result |")
        print("|---|---|---|---|---|---|")
        print(f"| NetCDF | {run(source, folder / 'fine.nc', kill=False)} |", flush=True)
        print(f"| Zarr | {run(source, folder / 'fine.zarr', kill=True)} |")


if __name__ == "__main__":
    main()
