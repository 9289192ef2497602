"""The real series that accuracy.py thins and rebuilds."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Bounds:
    min: float | None = None
    max: float | None = None

    def clip(self, y: Any) -> Any:
        return np.clip(y, self.min, self.max)


FREE = Bounds()
POSITIVE = Bounds(0)
PERCENT = Bounds(0, 100)


@dataclass(frozen=True)
class Series:
    name: str
    x: Any
    y: Any
    bounds: Bounds


@dataclass(frozen=True)
class Thinned:
    x: Any
    y: Any
    held_x: Any
    held_y: Any


def thinnings(series: Series, every: int) -> Iterator[Thinned]:
    """Each way to keep one sample in `every`, with the samples that lie between those."""
    place = np.arange(len(series.x))
    for first in range(every):
        kept = place[first::every]
        held = np.setdiff1d(place[kept[0] : kept[-1]], kept)
        yield Thinned(series.x[kept], series.y[kept], series.x[held], series.y[held])


def make_series(name: str, x: Any, y: Any, bounds: Bounds, time_format: Any = None) -> Series:
    """In rising x, without holes or repeats. A reading past a bound is taken as on it."""
    x = pd.Series(x)
    if not pd.api.types.is_numeric_dtype(x):
        times = pd.to_datetime(x, utc=True, format=time_format)
        x = (times - times.min()).dt.total_seconds()
    pairs = np.array([x, pd.to_numeric(pd.Series(y), errors="coerce")], dtype=float)
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    places, first = np.unique(pairs[0], return_index=True)
    return Series(name, places, bounds.clip(pairs[1, first]), bounds)


def new_york(path: Path) -> Iterator[Series]:
    table = pd.read_csv(path).query("origin == 'JFK'")
    for name, column, bounds in [
        ("temperature", "temp", FREE),
        ("dew point", "dewp", FREE),
        ("humidity", "humid", PERCENT),
        ("pressure", "pressure", FREE),
        ("wind speed", "wind_speed", POSITIVE),
        ("rain", "precip", POSITIVE),
        ("visibility", "visib", Bounds(0, 10)),
    ]:
        yield make_series(f"New York {name}", table["time_hour"], table[column], bounds)


def greensboro(path: Path) -> Iterator[Series]:
    """Its months come from different years, so the row counts the hours."""
    table = pd.read_csv(path, skiprows=1)
    for name, column, bounds in [
        ("global sunlight", "GHI (W/m^2)", POSITIVE),
        ("direct sunlight", "DNI (W/m^2)", POSITIVE),
        ("temperature", "Dry-bulb (C)", FREE),
        ("humidity", "RHum (%)", PERCENT),
    ]:
        yield make_series(f"Greensboro {name}", table.index, table[column], bounds)


def solar_minutes(path: Path) -> Iterator[Series]:
    table = pd.read_csv(path)
    yield make_series("MIDC sunlight", table.index, table["Global PSP [W/m^2]"], POSITIVE)
    yield make_series("MIDC temperature", table.index, table["Temperature @ 2m [deg C]"], FREE)


def logger(path: Path) -> Iterator[Series]:
    table = pd.read_csv(path, skiprows=[0, 2, 3])
    for name, column, bounds in [
        ("sunlight", "SlrFD_W_Avg", POSITIVE),
        ("temperature", "AirT_C_Avg", FREE),
        ("pressure", "BP_mbar", FREE),
        ("humidity", "RH", PERCENT),
    ]:
        yield make_series(f"Logger {name}", table["TIMESTAMP"], table[column], bounds)


def creek(path: Path) -> Iterator[Series]:
    table = pd.read_csv(path, skiprows=1)
    for name, column, bounds in [
        ("water temperature", 2, FREE),
        ("depth", 4, POSITIVE),
        ("air temperature", 5, FREE),
    ]:
        yield make_series(f"Creek {name}", table.iloc[:, 0], table.iloc[:, column], bounds)


def sounding(path: Path) -> Iterator[Series]:
    table = pd.read_csv(path, skipinitialspace=True)
    for name, column, bounds in [
        ("temperature", "temperature_C", FREE),
        ("humidity", "relative humidity_%", PERCENT),
    ]:
        yield make_series(f"Sounding {name}", table["geopotential height_m"], table[column], bounds)


Reader = Callable[[Path], Iterator[Series]]


def gridded(label: str, *variables: tuple[str, str, Bounds]) -> Reader:
    """Each variable along its longest axis, through the middle of the others."""

    def read(path: Path) -> Iterator[Series]:
        with netCDF4.Dataset(path) as file:
            for name, variable, bounds in variables:
                shape = file[variable].shape
                line: list[Any] = [size // 2 for size in shape]
                line[np.argmax(shape)] = slice(None)
                y = np.ma.filled(file[variable][tuple(line)].astype(float), np.nan)
                yield make_series(f"{label} {name}", np.arange(len(y)), y, bounds)

    return read


TABLES: dict[str, Reader] = {
    "nyc_weather_hourly.csv": new_york,
    "tmy3_greensboro.csv": greensboro,
    "midc_solar_1min.csv": solar_minutes,
    "toa5_weather.dat": logger,
    "hobo_creek.csv": creek,
    "sounding_norman.csv": sounding,
}


GRIDS: dict[str, Reader] = {
    "ncep_plevels.nc": gridded(
        "NCEP",
        ("height", "Z3", FREE),
        ("temperature", "T", FREE),
        ("west wind", "U", FREE),
        ("humidity", "RELHUM", PERCENT),
    ),
    "wrf_columns.nc": gridded(
        "WRF", ("pressure", "P", FREE), ("temperature", "T", FREE), ("vapour", "QVAPOR", POSITIVE)
    ),
    "um_360day.nc": gridded("UM", ("temperature", "air_temperature", FREE)),
    "oisst_packed.nc": gridded("OISST", ("sea temperature", "sst", FREE)),
    "stageiv_precip.nc": gridded(
        "Stage IV", ("rain", "Total_precipitation_surface_1_Hour_Accumulation", POSITIVE)
    ),
}


def from_folder(folder: Path, readers: dict[str, Reader]) -> Iterator[Series]:
    for name, read in readers.items():
        if (folder / name).is_file():
            yield from read(folder / name)
        else:
            print(f"Accuracy: skipped {name}, which is not in {folder}")


def from_file(path: Path, reading: list[str], bounds: Bounds) -> list[Series]:
    """The command reads the file, and itself says what is wrong with it."""
    built = Path(__file__).resolve().parents[1] / "build" / "ratspline"
    command = [os.environ.get("RATSPLINE_COMMAND", built), "fit", path, "--shape", "none", *reading]
    run = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if run.returncode != 0:
        sys.exit(1)
    fitted = json.loads(run.stdout)["series"]
    return [make_series(s["name"], s["x"], s["y"], bounds, "ISO8601") for s in fitted if s["x"]]
