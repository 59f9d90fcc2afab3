"""What the benchmarks share: where things are, how to build, and what a process costs."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = Path(os.environ.get("NEARPASS_REFERENCE", ROOT.parent / "shared/reference"))


@cache
def built(name: str) -> str:
    """Builds the binary and the examples for release, and gives the path of one."""
    command = "cargo build --quiet --release --workspace --exclude nearpass-tests --bins --examples"
    report = subprocess.check_output(
        [*command.split(), "--message-format=json-render-diagnostics"], cwd=ROOT
    )
    paths = filter(None, (json.loads(line).get("executable") for line in report.splitlines()))
    return next(str(path) for path in paths if Path(path).name == name)


@dataclass
class Cost:
    """What a whole process took, and what it printed."""

    cpu_s: float
    wall_s: float
    peak_bytes: int
    output: bytes


def cost(*command: object) -> Cost:
    """Runs a command to its end. Its peak memory starts from this process's own size."""
    started = time.perf_counter()
    arguments = [str(part) for part in command]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), arguments)
    wall_s = time.perf_counter() - started
    return Cost(usage.ru_utime + usage.ru_stime, wall_s, usage.ru_maxrss * 1024, output)
