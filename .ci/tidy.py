#!/usr/bin/env python3
"""Runs clang-tidy on the sources named, or on all of them, skipping those that passed before and have not changed.

Needs a finished release build. A pass is remembered under a hash of the source, the project's headers that it
includes, the checks and the linter's version, so it holds in any checkout.
"""

import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/release"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "flingbn-tidy"
TIDY = "clang-tidy-19"
PRECOMPILED = re.compile(r" -Winvalid-pch| -include \S+cmake_pch\.hxx")
COMMANDS = BUILD / "tidy"
INCLUDE = re.compile(rb'^#include "([^"]+)"', re.MULTILINE)


def with_headers(source: Path) -> list[Path]:
    found = [source]
    for path in found:
        for name in INCLUDE.findall(path.read_bytes()):
            header = ROOT / name.decode()
            if header.is_file() and header not in found:
                found.append(header)
    return found


def plain_commands() -> list[dict[str, str]]:
    """A command for each source alone, without precompiled headers, which only the compiler that made them can read."""
    commands = []
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        sources = INCLUDE.findall(unit.read_bytes()) if unit.parent.name == "Unity" else [bytes(unit)]
        for source in map(bytes.decode, sources):
            command = PRECOMPILED.sub("", entry["command"]).replace(f"-c {unit}", f"-c {source}")
            commands.append(entry | {"file": source, "command": command})
    return commands


def passes(source: Path, setup: bytes) -> bool:
    stamp = CACHE / hashlib.sha256(b"\0".join([setup, *(p.read_bytes() for p in with_headers(source))])).hexdigest()
    if stamp.exists():
        return True
    # Clang finds a deprecated call inside GCC 12's own stable_sort. The build still reports ours.
    quiet = ["--quiet", "--extra-arg=-Wno-unknown-warning-option", "--extra-arg=-Wno-deprecated-declarations"]
    command = [TIDY, "-p", str(COMMANDS), *quiet, str(source)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == 0:
        stamp.touch()
    else:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    commands = plain_commands()
    COMMANDS.mkdir(exist_ok=True)
    (COMMANDS / "compile_commands.json").write_text(json.dumps(commands))
    compiled = {Path(entry["file"]).resolve() for entry in commands}
    wanted = [Path(name).resolve() for name in sys.argv[1:]] or [ROOT]
    sources = sorted(s for s in compiled if not s.is_relative_to(BUILD) and any(s.is_relative_to(w) for w in wanted))
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout.splitlines()[0]
    setup = version + (ROOT / ".clang-tidy").read_bytes()
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda source: passes(source, setup), sources))
    print(f"clang-tidy: {sum(results)} of {len(results)} files are clean")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
