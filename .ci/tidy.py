#!/usr/bin/env python3
"""Runs clang-tidy on the sources named, or on all of them, skipping those that passed before and have not changed.

Needs a finished release build. Most of the linter's time goes into library headers, so sources that are compiled as one
unit are also linted as one file. A pass is remembered under a hash of the sources, the project's headers that they
include, the checks and the linter's version, so it holds in any checkout.
"""

import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/release"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "flingbn-tidy"
TIDY = "clang-tidy-19"
PRECOMPILED = re.compile(r" -Winvalid-pch| -include \S+cmake_pch\.hxx")
COMMANDS = BUILD / "tidy"
INCLUDE = re.compile(rb'^#include "([^"]+)"', re.MULTILINE)


@dataclass
class Unit:
    sources: list[Path]
    file: Path  # what the linter reads
    command: dict[str, str]


def with_headers(sources: list[Path]) -> list[Path]:
    found = list(sources)
    for path in found:
        for name in INCLUDE.findall(path.read_bytes()):
            header = ROOT / name.decode()
            if header.is_file() and header not in found:
                found.append(header)
    return found


def joined(sources: list[Path]) -> str:
    """Their lines, one for one. An include that an earlier source had is left blank."""
    lines: list[str] = []
    for source in sources:
        earlier = {line for line in lines if line.startswith("#include")}
        lines += ["" if line in earlier else line for line in source.read_text().splitlines()]
    return "\n".join(lines) + "\n"


def units() -> list[Unit]:
    """Their commands lack the precompiled headers, which only the compiler that made them can read."""
    found = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        file = Path(entry["file"])
        sources = [file.resolve()]
        if file.parent.name == "Unity":
            sources = [Path(name.decode()).resolve() for name in INCLUDE.findall(file.read_bytes())]
        if sources := [source for source in sources if not source.is_relative_to(BUILD)]:
            read = sources[0] if len(sources) == 1 else COMMANDS / f"{len(found)}.cpp"
            if len(sources) > 1:
                read.write_text(joined(sources))
            command = PRECOMPILED.sub("", entry["command"]).replace(f"-c {file}", f"-c {read}")
            found.append(Unit(sources, read, entry | {"file": str(read), "command": command}))
    return found


def in_sources(report: str, unit: Unit) -> str:
    places = [f"{path}:{k + 1}" for path in unit.sources for k in range(len(path.read_text().splitlines()))]
    return re.sub(re.escape(str(unit.file)) + r":(\d+)", lambda place: places[int(place[1]) - 1], report)


def passes(unit: Unit, setup: bytes) -> bool:
    texts = [path.read_bytes() for path in with_headers(unit.sources)]
    stamp = CACHE / hashlib.sha256(b"\0".join([setup, *texts])).hexdigest()
    if stamp.exists():
        return True
    # Clang finds a deprecated call inside GCC 12's own stable_sort. The build still reports ours.
    quiet = ["--quiet", "--extra-arg=-Wno-unknown-warning-option", "--extra-arg=-Wno-deprecated-declarations"]
    command = [TIDY, "-p", str(COMMANDS), *quiet, str(unit.file)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == 0:
        stamp.touch()
    else:
        print(in_sources(done.stdout or done.stderr, unit), flush=True)
    return done.returncode == 0


def main() -> int:
    COMMANDS.mkdir(exist_ok=True)
    every = units()
    (COMMANDS / "compile_commands.json").write_text(json.dumps([unit.command for unit in every]))
    wanted = [Path(name).resolve() for name in sys.argv[1:]] or [ROOT]
    chosen = [unit for unit in every if any(s.is_relative_to(w) for s in unit.sources for w in wanted)]
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout.splitlines()[0]
    setup = version + (ROOT / ".clang-tidy").read_bytes()
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda unit: passes(unit, setup), chosen))
    print(f"clang-tidy: {sum(results)} of {len(results)} units are clean")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
