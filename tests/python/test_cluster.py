"""A real Dask cluster of two worker processes."""

import dask
import pytest
import xarray as xr
from dask.distributed import Client

import ratspline.xarray


def test_file_to_file_on_two_worker_processes(holey, tmp_path, cluster):
    holey.to_netcdf(tmp_path / "in.nc")
    small = {"array.chunk-size": "100B"}
    with Client(cluster), dask.config.set(small), xr.open_dataarray(tmp_path / "in.nc") as source:
        chunked = source.chunk(x=6, site=4)
        chunked.ratspline.resample(x=0.25, min=0).to_netcdf(tmp_path / "out.nc")
        filled = chunked.persist().ratspline.fill("x").compute()
        with pytest.raises(ratspline.SeriesError, match="above the maximum"):
            chunked.ratspline.fill("x", max=1).compute()
    expected = holey.ratspline.resample(x=0.25, min=0)
    xr.testing.assert_identical(xr.load_dataarray(tmp_path / "out.nc"), expected)
    xr.testing.assert_identical(filled, holey.ratspline.fill("x"))
