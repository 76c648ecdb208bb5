"""Runs the benchmarks and prints one table. docs/performance.md explains each row."""

import argparse
import contextlib
import dataclasses
import importlib
import json
import os
import platform
import sys
from pathlib import Path

from tests.benchmarks import estimates, rows
from tests.support.pages import DOCS, replace_generated

GROUPS = {
    "instructions": "Instructions, counted on RV32",
    "stalls": "Longest stall of a running effect, in RV32 instructions",
    "memory": "True memory: 1024 pixels, an effect, two clients",
    "features": "Bytes of heap for a feature, on 60 pixels",
    "realtime": "The simulator, in real time",
    "home_assistant": "Home Assistant and the simulator, in real time",
}


def _computer():
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return f"{os.cpu_count()} cores of {models[0] if models else platform.machine()}"


def main():
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("groups", nargs="*", choices=GROUPS, help="run only these")
    parser.add_argument("--json", metavar="FILE", type=Path, help="also write the figures here")
    parser.add_argument("--docs", action="store_true", help="refresh docs/performance.md")
    args = parser.parse_args()
    if args.docs and args.groups:
        parser.error("--docs needs all groups")
    if args.json and not args.json.parent.is_dir():
        parser.error(f"there is no folder {args.json.parent}")

    results, details = {}, {}
    for group in args.groups or GROUPS:
        print(f"Measuring: {GROUPS[group]}", file=sys.stderr)
        with contextlib.redirect_stdout(sys.stderr):  # A board that fails prints its console.
            results[group] = importlib.import_module(f"tests.benchmarks.{group}").measure(details)
    table = rows.table({GROUPS[group]: measured for group, measured in results.items()})
    report = f"{table}\n\nThe real-time rows are from {_computer()}."
    print(report if results.keys() & {"realtime", "home_assistant"} else table)

    if args.json:
        listed = [
            {"group": group, **dataclasses.asdict(row), "met": row.met}
            for group, measured in results.items()
            for row in measured
        ]
        document = {"format": 1, "computer": _computer(), "rows": listed, "details": details}
        args.json.write_text(json.dumps(document, indent=1) + "\n")
    if args.docs:
        replace_generated(
            DOCS / "performance.md",
            results=report,
            profile=rows.profile(details),
            estimates=estimates.table(details),
        )


main()
