#!/usr/bin/env python3
"""Holds the kernels to what a PTX simulator counts on small instances of the workloads.

Run it under a launcher that writes the trace that docs/gpu.md describes. Exits with 1
where a count passes its limit, and with 77 where no trace is written.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

WORKLOADS = ("upsample", "cube", "columns", "scattered", "ragged")
LEAST_STORE_EFFICIENCY = 0.9
LEAST_LANES = {"upsample": 0.85, "cube": 0.85, "ragged": 0.85}
MOST_INSTRUCTIONS = {"upsample": 60, "cube": 60}
SKIPPED = 77

Event = dict[str, Any]


@dataclass
class Trace:
    """The events of one call."""

    points: int
    bytes: int
    events: list[Event]

    def of(self, kind: str) -> list[Event]:
        return [event for event in self.events if event["event"] == kind]

    def total(self, field: str) -> int:
        return sum(kernel[field] for kernel in self.of("kernel"))

    def during_call(self) -> list[Event]:
        """The program waits for an event just before the call, and for one just after it."""
        waits = [k for k, event in enumerate(self.events) if event["name"] == "event"]
        return self.events[waits[0] + 1 : waits[-1]]

    def stalls(self) -> int:
        return sum(event["event"] in ("allocate", "synchronize") for event in self.during_call())


def trace(program: str, *arguments: str, memory: int | None = None) -> Trace:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trace")
        environment = {**os.environ, "CUDA_SIM_TRACE": str(path)}
        if memory is not None:
            environment["CUDA_SIM_MEMORY"] = str(memory)
        run = subprocess.run(
            [program, "--small", *arguments], env=environment, stdout=subprocess.PIPE, check=False
        )
        if run.returncode != 0:
            sys.exit(f"counts: the run with {' '.join(arguments)} failed")
        if not path.exists():
            print("the launcher writes no trace")
            sys.exit(SKIPPED)
        events = [json.loads(line) for line in path.read_text().splitlines()]
    return Trace(**json.loads(run.stdout), events=events)


def check_resample(program: str, workload: str, precision: str) -> list[str]:
    """Prints a row of the table, and returns the counts that pass their limits."""
    t = trace(program, "--once", "device", workload, *(["--f32"] if precision == "f32" else []))
    stores = t.total("store_bytes") / (32 * t.total("store_sectors"))
    lanes = t.total("instructions") / (32 * t.total("warp_instructions"))
    each = t.total("instructions") / t.points
    f64 = t.total("f64_instructions") / t.points
    print(
        f"| `{workload}` | `{precision}` | {t.points:,} | {stores:.2f} | {lanes:.2f} "
        f"| {each:.1f} | {f64:.3g} | {t.stalls()} |",
        flush=True,
    )
    holds = {
        "store efficiency": stores >= LEAST_STORE_EFFICIENCY,
        "active lanes": lanes >= LEAST_LANES.get(workload, 0),
        "instructions a point": each <= MOST_INSTRUCTIONS.get(workload, each),
        "f64 instructions": precision == "f64" or f64 == 0,
        "allocations and waits": t.stalls() == 0,
    }
    return [f"{workload}, {precision}: {count}" for count, good in holds.items() if not good]


def check_spline(program: str) -> list[str]:
    stalls = trace(program, "--once", "spline", "columns").stalls()
    print(f"\nAn uploaded spline evaluates and verifies with {stalls} allocations and waits.")
    return ["uploaded spline: allocations and waits"] if stalls else []


def check_chunks(program: str) -> list[str]:
    memory = 4 << 20
    t = trace(program, "--once", "host", "upsample", memory=memory)
    pageable = sum(copy["pageable"] for copy in t.of("copy"))
    names = [event["name"] for event in t.during_call()]
    at_once = names[: names.index("stream")].count("device to host")
    print(
        f"A host batch of {t.bytes / memory:.1f} times the device's memory runs in "
        f"{names.count('device to host')} chunks, {at_once} at a time, "
        f"with {pageable} copies of memory that is not pinned."
    )
    return [] if t.bytes >= 4 * memory and at_once >= 2 and not pageable else ["host batch"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/ratspline_cuda_bench")
    program = parser.parse_args().program
    print(
        "| Workload | Precision | Points | Store efficiency | Active lanes "
        "| Instructions a point | `f64` ones | Allocations and waits |\n" + "|---" * 8 + "|"
    )
    missed = [
        count
        for workload in WORKLOADS
        for precision in ("f64", "f32")
        for count in check_resample(program, workload, precision)
    ]
    missed += check_spline(program) + check_chunks(program)
    for count in missed:
        print(f"past its limit: {count}", file=sys.stderr)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
