"""The accuracy benchmark runs, and the figures in docs/accuracy.md are the ones that it prints."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("RATSPLINE_DATA") or ROOT.parent / "shared/data")

for module in ("netCDF4", "pandas", "scipy"):
    pytest.importorskip(module)


def benchmark(*arguments):
    command = [sys.executable, ROOT / "bench" / "accuracy.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def figures(text, label):
    """Each column's number in the first row with this label."""
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines()]
    header = next(row for row in rows if row[:2] == ["Series", "PCHIP's RMSE"])
    row = next(row for row in rows if row[:1] == [label])
    return dict(zip(header[2:], map(float, row[2:]), strict=True))


@pytest.mark.skipif(not DATA.is_dir(), reason="RATSPLINE_DATA names no folder of data files")
def test_real_series_are_rebuilt_better_than_by_pchip():
    printed = benchmark().stdout
    mean = figures(printed, "Geometric mean")
    assert mean["cubic auto"] < mean["cubic"] <= 0.99
    assert figures(printed, "Worst")["cubic auto"] <= 1.02
    documented = figures((ROOT / "docs" / "accuracy.md").read_text(), "Geometric mean")
    assert mean == pytest.approx(documented, abs=0.0015)


def test_a_file_of_ones_own():
    weather = ROOT / "examples" / "weather.csv"
    printed = benchmark(weather, "--by", "station", "--y", "temp").stdout
    coast = figures(printed, "coast")
    assert coast["cubic"] < coast["PCHIP"] == 1 < coast["linear"]
    mixed = benchmark(weather)
    assert mixed.returncode == 1
    assert "--by" in mixed.stderr


def test_a_file_is_read_as_the_command_reads_it(tmp_path):
    rows = [f"{hour};{hour**3 / 8}".replace(".", ",") for hour in range(40)]
    (tmp_path / "logger.csv").write_text("\n".join(["hour;level (m)", *rows, "40;-999"]))
    printed = benchmark(tmp_path / "logger.csv", "--y", "level", "--missing", "-999").stdout
    assert figures(printed, "level (m)")["spline"] == 0


def test_hindsight_does_no_worse_than_the_methods_that_it_includes():
    weather = ROOT / "examples" / "weather.csv"
    printed = benchmark(weather, "--by", "station", "--y", "temp", "--ceiling").stdout
    coast = figures(printed, "coast")
    assert coast["best candidate"] <= min(coast["PCHIP"], coast["spline"])
    assert coast["fitted values"] <= coast["linear"]
