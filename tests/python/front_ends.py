"""Runs one job through each front end, and gives the results in one form.

Nothing here decides a rule. It only respells a job, so that any difference is the product's.
"""

import os
import re
import subprocess
import warnings
from dataclasses import dataclass, field, replace

import cftime
import dask
import numpy as np
import pandas as pd
import xarray as xr

import ratspline
import ratspline.pandas
import ratspline.xarray

FLAGS = {"start": "--from", "end": "--to"}
SPACING = ("step", "points", "start", "end")


@dataclass(frozen=True)
class Job:
    """`data` has `y(site, x)`. `options` are Python's keywords, and `at` for listed targets.

    The value of `slopes_from` names a variable that is shaped like `y`.
    """

    data: xr.Dataset
    options: dict
    call: str = "resample"
    in_utc: bool = False
    """Whether the times carry a zone, in the front ends whose times can."""

    def plus(self, **options):
        return replace(self, options=self.options | options)

    @property
    def bounds(self):
        """The samples' intervals, if the job reads them."""
        name = self.data.x.attrs.get("bounds")
        instants = self.options.get("values", "instant") == "instant"
        return None if name is None or instants else self.data[name].values


@dataclass
class Result:
    outcome: str = "values"
    """Or "refused" if nothing could be done, or "failed" if a series failed."""
    message: str = ""
    x: np.ndarray | None = None
    y: np.ndarray | None = None
    dataset: xr.Dataset | None = None
    repaired: int = 0
    """How many samples the command's summary, or a report, says were moved."""
    warnings: list = field(default_factory=list)


def as_numbers(labels):
    """Times become seconds since 1970 in their own calendar, in a type that holds nanoseconds."""
    if getattr(labels.dtype, "tz", None) is not None:
        labels = pd.DatetimeIndex(labels).tz_convert(None)
    array = np.asarray(labels)
    if array.dtype == object:
        return cftime.date2num(array, "microseconds since 1970-01-01") / np.longdouble(1e6)
    if array.dtype.kind == "M":
        seconds = array.astype("M8[ns]").view(np.int64) / np.longdouble(1e9)
        return np.where(np.isnat(array), np.nan, seconds)
    return array


def _arguments(options):
    for name, value in options.items():
        flag = FLAGS.get(name, "--" + name.replace("_", "-"))
        if name in ("errors", "report"):  # The command always goes on, and always reports.
            continue
        if isinstance(value, bool):
            yield from [flag] * value
        elif isinstance(value, dict):
            yield from (f"{flag}={k}={','.join(map(str, np.ravel(v)))}" for k, v in value.items())
        elif isinstance(value, list) and name != "at":
            yield from (f"{flag}={each}" for each in value)
        else:
            yield f"{flag}={','.join(map(str, np.ravel(value)))}"


def _run_command(job, source, output, options):
    command = [os.environ["RATSPLINE_COMMAND"], job.call, source, "--x", "x", "-o", output]
    done = subprocess.run([*command, *_arguments(options)], capture_output=True, text=True)
    outcome = {0: "values", 1: "failed", 2: "refused"}[done.returncode]
    if outcome == "failed" and job.options.get("errors") == "missing":
        outcome = "values"
    warned = re.findall(r"warning: (.*)", done.stderr)
    moved = re.search(r"(\d+) samples? repaired", done.stderr)
    return Result(outcome, done.stderr, repaired=int(moved[1]) if moved else 0, warnings=warned)


def _columns(job, name):
    return {f"{name}{i}": row for i, row in enumerate(job.data[name].values)}


def _table(job):
    table = pd.DataFrame({"x": job.data.x.values} | _columns(job, "y"))
    return table.assign(x=table.x.dt.tz_localize("UTC")) if job.in_utc else table


def through_csv(job, folder):
    table, names = _table(job), list(_columns(job, "y"))
    options = job.options | {"y": names}
    if "slopes_from" in options:
        slopes = _columns(job, options["slopes_from"])
        table, options["slopes_from"] = table.assign(**slopes), list(slopes)
    if job.data.y.dtype == np.float32:  # Text has no type of its own.
        options.setdefault("precision", "f32")
    folder.mkdir(exist_ok=True)
    table.to_csv(folder / "in.csv", index=False)
    result = _run_command(job, folder / "in.csv", folder / "out.csv", options)
    if result.outcome == "values":
        out = pd.read_csv(folder / "out.csv")
        x = pd.to_datetime(out.x, format="ISO8601") if job.data.x.dtype.kind == "M" else out.x
        result.x, result.y = as_numbers(x), out[names].to_numpy(float).T
    return result


def _netcdf_file(job, folder):
    folder.mkdir(exist_ok=True)
    if not (path := folder / "in.nc").exists():
        job.data.to_netcdf(path)
    return path


def _load(path):
    return xr.load_dataset(path, decode_timedelta=False)


def _with_dataset(result, dataset):
    x, y = as_numbers(dataset.x.to_index()), dataset.y.transpose("site", "x").values
    return replace(result, x=x, y=y, dataset=dataset)


def through_netcdf(job, folder):
    options = job.options | ({"y": "y"} if "slopes_from" in job.options else {})
    result = _run_command(job, _netcdf_file(job, folder), folder / "out.nc", options)
    return _with_dataset(result, _load(folder / "out.nc")) if result.outcome == "values" else result


def _in_python(run):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = run()
        except ratspline.SeriesError as error:
            result = Result("failed", str(error))
        except (TypeError, ValueError, ratspline.CudaError) as error:
            result = Result("refused", str(error))
    ours = (w for w in caught if issubclass(w.category, UserWarning | RuntimeWarning))
    return replace(result, warnings=[str(w.message) for w in ours])


def _less_report(job, returned):
    """A call's result, and how many samples its reports say were moved."""
    if not job.options.get("report"):
        return returned, 0
    result, reports = returned
    each = reports.values() if isinstance(reports, dict) else [reports]
    return result, sum(report.repaired for report in dask.compute(*each))


def _listed(options):
    """Takes the listed targets out of the options, as the positional arguments that they are."""
    return [options.pop("at")] if "at" in options else []


def through_numpy(job, _folder):
    x, y, options = job.data.x.values, job.data.y.values, dict(job.options)
    if "slopes_from" in options:
        options["slopes_from"] = job.data[options["slopes_from"]].values
    if job.bounds is not None:
        options["starts"], options["ends"] = job.bounds.T

    spacing = {name: options.pop(name) for name in SPACING if name in options}
    listed = _listed(options)

    def call(function, *q, at=None):
        values, repaired = _less_report(job, function(x, y, *q, **options))
        return Result(x=None if at is None else as_numbers(at), y=values, repaired=repaired)

    def run():
        if job.call == "fill":
            return call(ratspline.fill)
        if listed:
            return call(ratspline.resample, *listed)
        if "period" in options or options.get("values", "instant") != "instant":
            # `targets` knows neither intervals nor periods, so these come from the accessor.
            return call(ratspline.resample, _pandas_result(job)[0].x.values)
        q = ratspline.targets(x, **spacing)
        return call(ratspline.resample, q, at=q)

    return _in_python(run)


def _pandas_result(job):
    table, names = _table(job), list(_columns(job, "y"))
    options = job.options | {"x": "x", "y": names}
    if "slopes_from" in options:
        options["slopes_from"] = pd.DataFrame(_columns(job, options["slopes_from"]))
    if job.bounds is not None:
        table = table.assign(low=job.bounds[:, 0], high=job.bounds[:, 1])
        options |= {"starts": "low", "ends": "high"}
    listed = _listed(options)
    return _less_report(job, getattr(table.ratspline, job.call)(*listed, **options))


def through_pandas(job, _folder):
    def run():
        out, repaired = _pandas_result(job)
        y = out[list(_columns(job, "y"))].to_numpy().T
        return Result(x=as_numbers(out.x), y=y, repaired=repaired)

    return _in_python(run)


def through_xarray(job, folder, chunks=None):
    """On the file that the command reads, so that both see the same attributes and packing."""
    data, options = _load(_netcdf_file(job, folder)), dict(job.options)
    if job.in_utc:
        data = data.assign_coords(x=data.indexes["x"].tz_localize("UTC"))
    if chunks:
        data = data.chunk(chunks)
    if name := options.get("slopes_from"):
        options["slopes_from"] = data[name]
        data = data.drop_vars(name) if job.call == "resample" else data

    def run():
        listed = _listed(options)
        out, repaired = _less_report(
            job, getattr(data.ratspline, job.call)("x", *listed, **options)
        )
        assert bool(out.y.chunks) == bool(chunks)
        return _with_dataset(Result(repaired=repaired), out.compute(scheduler="synchronous"))

    return _in_python(run)


def through_dask(job, folder):
    return through_xarray(job, folder, {"x": 4, "site": 1})


def run_everywhere(job, folder):
    """Each front end's result, for those that can hold the job's data."""
    front_ends = {
        "netcdf": through_netcdf,
        "xarray": through_xarray,
        "dask": through_dask,
        "csv": through_csv,
        "pandas": through_pandas,
        "numpy": through_numpy,
    }
    if job.bounds is not None:
        del front_ends["csv"]
    if job.data.x.dtype == object or "scale_factor" in job.data.y.encoding:
        front_ends = {name: front_ends[name] for name in ("netcdf", "xarray", "dask")}
    return {name: through(job, folder) for name, through in front_ends.items()}
