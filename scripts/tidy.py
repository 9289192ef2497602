"""Runs clang-tidy on the given C++ files, each once, through the units that the build compiles."""

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def sources_of(unit: str) -> set[Path]:
    joined = re.findall(r'#include "(.*\.cpp)"', Path(unit).read_text())
    return {Path(source).resolve() for source in joined or [unit]}


def choose_units(wanted: set[Path]) -> list[dict[str, str]]:
    """A file that this build leaves out, such as an example, borrows the library's flags."""
    commands = json.loads((ROOT / "build/compile_commands.json").read_text())
    units = []
    for entry in commands:
        if entry["file"].endswith((".cpp", ".cxx")) and (
            found := sources_of(entry["file"]) & wanted
        ):
            units.append(entry)
            wanted = wanted - found
    has_cuda = any(entry["file"].endswith(".cu") for entry in commands)
    for source in sorted(wanted):
        if not has_cuda and re.search(r"cuda|gpu/|kernels/|python/runtime", str(source)):
            print(f"skipped without the CUDA toolkit: {source.relative_to(ROOT)}")
            continue
        folder = "src/python/module" if "src/python" in str(source) else "src/api/system"
        like = next(entry for entry in units if f"{folder}.cpp" in entry["file"])
        command = like["command"].replace(like["file"], str(source))
        units.append(like | {"file": str(source), "command": command})
    return units


def main() -> int:
    units = choose_units({Path(name).resolve() for name in sys.argv[1:]})
    units.sort(key=lambda entry: -sum(path.stat().st_size for path in sources_of(entry["file"])))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "compile_commands.json").write_text(json.dumps(units))

        def passes(entry: dict[str, str]) -> bool:
            # Warnings are the compiler's business; clang does not know all of GCC's.
            flags = ["--quiet", f"--config-file={ROOT}/.clang-tidy", "--extra-arg=-w", "-p", folder]
            run = subprocess.run(
                ["clang-tidy", *flags, entry["file"]], capture_output=True, text=True
            )
            if run.returncode != 0:
                print(run.stdout, run.stderr, flush=True)
            return run.returncode == 0

        failures = list(ThreadPoolExecutor(os.cpu_count()).map(passes, units)).count(False)
    print(f"clang-tidy: {failures} of {len(units)} units have findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
