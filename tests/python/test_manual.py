"""The Python blocks of the README and the manual run, in order, and their assertions hold."""

import re
import shutil
from pathlib import Path

import dask
import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    p for p in (*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")) if BLOCK.search(p.read_text())
]


@pytest.fixture
def run(tmp_path, monkeypatch, cluster):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def run_page(page):
        text, names = page.read_text(), {}
        with dask.config.set({"scheduler-address": cluster.scheduler_address}):
            for block in BLOCK.finditer(text):
                lines_before = "\n" * text.count("\n", 0, block.start(1))
                exec(compile(lines_before + block[1], str(page), "exec"), names)
        return names

    return run_page


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_a_pages_examples(run, page):
    assert "ratspline" in run(page)


@pytest.mark.cuda
def test_the_cluster_example_uses_the_workers_gpus(run):
    assert run(ROOT / "docs/python.md")["backend"] == "cuda"
