#!/usr/bin/env python3
"""Compares the time of collision probability with Orekit's, and with parsing a CDM.

Needs the reference data, Java and orekit-jpype. Exits with 1 if a target is missed.
"""

import csv
import json
import subprocess
import sys
import time
from typing import Any

import orekit_jpype
from common import REFERENCE, ROOT
from jpype.types import JClass, JException

PACKAGE = "org.orekit.ssa.collision.shorttermencounter.probability.twod"
COLUMNS = ["miss_x_m", "miss_y_m", "sigma_x_m", "sigma_y_m", "hbr_m", "pc"]
ROUNDS = 12
ACCURATE_SHARE = 0.95
LEAST_SPEED_UP = 10
MOST_PARSES = 10


def ours() -> dict[str, float]:
    """Microseconds a case for each path of nearpass-risk."""
    command = ["cargo", "bench", "--quiet", "-p", "nearpass-risk", "--bench", "speed"]
    return dict(json.loads(subprocess.check_output(command, cwd=ROOT)))


def cases() -> list[list[float]]:
    """The reference planes, with the minor axis first as Orekit expects."""
    with (REFERENCE / "probability/pc2d.csv").open() as file:
        rows = [[float(row[name]) for name in COLUMNS] for row in csv.DictReader(file)]
    return [r if r[2] <= r[3] else [r[1], r[0], r[3], r[2], *r[4:]] for r in rows]


def answer(method: Any, case: list[float]) -> float | None:
    """Orekit's probability, unless it throws."""
    try:
        return float(method.compute(*case[:5]).getValue())
    except JException:
        return None


def orekit(name: str, planes: list[list[float]]) -> tuple[float, int, int]:
    """Microseconds a case where it answers, its answers, and those right to 1e-3."""
    method = JClass(f"{PACKAGE}.{name}")()
    answers = [(case, answer(method, case)) for case in planes]
    right = sum(abs(pc / case[5] - 1) < 1e-3 for case, pc in answers if pc is not None)
    answered = [case[:5] for case, pc in answers if pc is not None]
    compute, rounds = method.compute, []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        for case in answered:
            compute(*case)
        rounds.append(time.perf_counter() - start)
    return 1e6 * min(rounds) / len(answered), len(answered), right


def main() -> int:
    own, planes = ours(), cases()
    orekit_jpype.initVM()
    # Alfriend's method is one exponential, so its time is that of the call from Python.
    call_us = min(orekit("Alfriend1999", planes)[0] for _ in range(5))
    accurate = []
    print(f"{'Method':<22}{'µs a case':>10}{'answers':>9}{'right':>7}")
    for name in ["Alfano2005", "Laas2015", "Patera2005"]:
        total_us, answers, right = orekit(name, planes)
        print(f"Orekit {name:<15}{total_us - call_us:10.2f}{answers:9}{right:7}")
        if right >= ACCURATE_SHARE * len(planes):
            accurate.append(total_us - call_us)
    for name, microseconds in own.items():
        print(f"{name:<22}{microseconds:10.2f}")
    speed_up, parses = min(accurate) / own["disc"], own["auto_fast"] / own["parse"]
    print(f"2D is {speed_up:.0f} times as fast as Orekit's fastest accurate method")
    print(f"auto on a fast encounter takes {parses:.1f} parses of its CDM")
    return int(speed_up < LEAST_SPEED_UP or parses > MOST_PARSES)


if __name__ == "__main__":
    sys.exit(main())
