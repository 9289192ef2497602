"""Thins real series, rebuilds them, and prints each method's RMSE over that of SciPy's PCHIP.

Run it with PYTHONPATH=build/python. docs/accuracy.md gives the method.
"""

import argparse
import importlib.util
import math
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import ratspline

if TYPE_CHECKING:
    from accuracy_series import Bounds, Series

Method = Callable[[Any, Any, Any, "Bounds"], Any]

FEWEST_KEPT = 4

CEILINGS = ["best candidate", "fitted slopes", "fitted values"]


def ours(*, bounded: bool = True, **options: Any) -> Method:
    def rebuild(x: Any, y: Any, q: Any, bounds: "Bounds") -> Any:
        limits: dict[str, Any] = {"min": bounds.min, "max": bounds.max} if bounded else {}
        if "shape" not in options and all(limit is None for limit in limits.values()):
            limits["shape"] = "none"
        return ratspline.resample(x, y, q, errors="missing", **limits, **options)

    return rebuild


def methods() -> dict[str, Method]:
    from scipy.interpolate import Akima1DInterpolator, CubicSpline, PchipInterpolator

    return {
        "linear": lambda x, y, q, _: np.interp(q, x, y),
        "PCHIP": lambda x, y, q, _: PchipInterpolator(x, y)(q),
        "Akima": lambda x, y, q, _: Akima1DInterpolator(x, y)(q),
        "spline": lambda x, y, q, _: CubicSpline(x, y)(q),
        "cubic": ours(),
        "cubic auto": ours(slopes="auto"),
        "cubic monotone": ours(shape="monotone"),
        "quartic": ours(scheme="quartic"),
        "quartic-linear": ours(scheme="quartic-linear", shape="monotone", bounded=False),
        "quadratic-linear": ours(scheme="quadratic-linear", bounded=False),
        "quintic": ours(scheme="quintic"),
    }


def measure(series: "Series", method: Method, every: int) -> tuple[float, float]:
    """The RMSE and the share out of bounds, over each way to keep one sample in `every`."""
    from accuracy_series import thinnings

    rebuilt, truth = [], []
    for part in thinnings(series, every):
        rebuilt.append(method(part.x, part.y, part.held_x, series.bounds))
        truth.append(part.held_y)
    values = np.concatenate(rebuilt)
    rmse = math.sqrt(np.mean((values - np.concatenate(truth)) ** 2))
    return rmse, float(np.mean(np.abs(series.bounds.clip(values) - values) > 0))


def hindsight(series: "Series", every: int) -> list[float]:
    """The RMSE of each of CEILINGS."""
    from accuracy_ceiling import fitted_slopes, fitted_values
    from accuracy_series import thinnings

    # `auto` chooses anew for each thinning, so hindsight does too.
    candidates = [ours(slopes=rule) for rule in ("pchip", "spline", "chord")]
    best = []
    for part in thinnings(series, every):
        rebuilt = [way(part.x, part.y, part.held_x, series.bounds) for way in candidates]
        best.append(min(((values - part.held_y) ** 2 for values in rebuilt), key=np.sum))
    rmse = math.sqrt(np.mean(np.concatenate(best)))
    return [rmse, fitted_slopes(series, every), fitted_values(series, every)]


def print_table(header: list[str], rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    for row in [header, ["-" * width for width in widths], *rows]:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        print("|", " | ".join(cells), "|")
    print()


def cells(values: Any, digits: int) -> list[str]:
    return ["failed" if math.isnan(value) else f"{value:.{digits}f}" for value in values]


def geometric_mean(ratios: Any) -> Any:
    return np.exp(np.log(ratios).mean(axis=0))


def report(groups: dict[str, list["Series"]], every: int, ceiling: bool) -> bool:
    """Prints the tables, and returns whether any series could be measured."""
    named = methods()
    names = [*named, *(CEILINGS if ceiling else [])]
    rows, means, outside = [], [], []
    ratios: list[Any] = []
    for group, members in groups.items():
        before = len(ratios)
        for series in members:
            if len(series.x) < FEWEST_KEPT * every:
                print(f"Accuracy: skipped {series.name}, which has only {len(series.x)} samples")
                continue
            rmse, share = np.transpose([measure(series, way, every) for way in named.values()])
            pchip = rmse[names.index("PCHIP")]
            if pchip <= 1e-12 * np.abs(series.y).max():
                print(f"Accuracy: skipped {series.name}, which PCHIP rebuilds exactly")
                continue
            ratios.append(np.append(rmse, hindsight(series, every) if ceiling else []) / pchip)
            rows.append([series.name, f"{pchip:.3g}", *cells(ratios[-1], 3)])
            if (series.bounds.min, series.bounds.max) != (None, None):
                outside.append([series.name, *cells(100 * share, 1)])
        if len(groups) > 1 and len(ratios) > before:
            mean = geometric_mean(ratios[before:])
            means.append([f"Geometric mean, {group}", "", *cells(mean, 3)])
    if not rows:
        return False
    means.append(["Geometric mean", "", *cells(geometric_mean(ratios), 3)])
    means.append(["Worst", "", *cells(np.max(ratios, axis=0), 3)])
    print(f"RMSE over PCHIP's, on {len(ratios)} series with one sample in {every} kept\n")
    print_table(["Series", "PCHIP's RMSE", *names], rows + means)
    if outside:
        print("Values out of bounds, in per cent\n")
        print_table(["Series", *named], outside)
    return True


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="Other options, such as --x, --y and --by, go to the command, which reads the file.",
        allow_abbrev=False,
    )
    data = Path(
        os.environ.get("RATSPLINE_DATA") or Path(__file__).resolve().parents[2] / "shared/data"
    )
    add = parser.add_argument
    add("path", nargs="?", type=Path, default=data, help="a file, or a folder like RATSPLINE_DATA")
    add("--every", type=int, default=3, help="keep one sample in this many (default 3)")
    add("--ceiling", action="store_true", help="add what hindsight reaches on each series")
    add("--min", type=float, help="the values' lower bound")
    add("--max", type=float, help="the values' upper bound")
    arguments, reading = parser.parse_known_args()
    if arguments.every < 2:
        parser.error("--every must be 2 or more")
    if arguments.path != data and not arguments.path.exists():
        parser.error(f"{arguments.path} does not exist")
    if reading and not arguments.path.is_file():
        parser.error(f"{reading[0]} needs a file, which comes before it")
    return arguments, reading


def main() -> None:
    given, reading = parse_arguments()
    if not all(importlib.util.find_spec(name) for name in ("netCDF4", "pandas", "scipy")):
        print("Accuracy: skipped, as netCDF4, pandas or SciPy is missing")
        return
    from accuracy_series import GRIDS, TABLES, Bounds, from_file, from_folder

    if given.path.is_file():
        series = from_file(given.path, reading, Bounds(given.min, given.max))
        if not report({"": series}, given.every, given.ceiling):
            sys.exit(f"{given.path}: no series to measure")
        return
    groups = {"instruments": TABLES, "grids": GRIDS}
    series_of = {name: list(from_folder(given.path, files)) for name, files in groups.items()}
    report(series_of, given.every, given.ceiling)


if __name__ == "__main__":
    main()
