#!/usr/bin/env python3
"""Screens the reference catalogue beside astroz, and measures threads, memory and growth.

Needs astroz, numpy, scipy and the reference data. Name parts to run only those.
Exits with 1 if a target is missed.
"""

import argparse
import json
import os
import sys
import tempfile
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path

import normalise
import numpy as np
from catalogues import CATALOGUE, elements, grown_catalogue
from common import Cost, built, cost

HOURS = 6
ROUNDS = 5
FLEET = 10_000
GIB = 2**30
PEER = """
import astroz, datetime, sys
start, minutes = datetime.datetime.fromisoformat(sys.argv[2]), 60.0 * {}
astroz.screen(astroz.Constellation(sys.argv[1]), minutes, threshold=5.0, step=0.5, start_time=start)
"""


def screen(*arguments: object, hours: int = HOURS, threads: int = 1, rounds: int = 1) -> Cost:
    """The quickest of some runs: the whole process, at 5 km, with CSV out."""
    period = ["--start", f"{normalise.START:%Y-%m-%dT%H:%M:%S}", "--days", hours / 24]
    options = ["--volume", "sphere:5km", "--format", "csv", "--threads", threads]
    command = [built("nearpass"), "screen", *arguments, *period, *options]
    return min((cost(*command) for _ in range(rounds)), key=lambda run: run.wall_s)


def approaches(run: Cost) -> int:
    """The rows below the header."""
    return run.output.count(b"\n") - 1


def peer(folder: Path) -> bool:
    """All against all, by astroz at its best step and by nearpass, on one thread each."""
    text = {"OBJECT_NAME", "OBJECT_ID", "EPOCH", "CLASSIFICATION_TYPE"}
    whole = {"EPHEMERIS_TYPE", "NORAD_CAT_ID", "ELEMENT_SET_NO", "REV_AT_EPOCH"}
    records = [
        {k: v if k in text else int(v) if k in whole else float(v) for k, v in row.items()}
        for row in elements()
    ]
    (folder / "omm.json").write_text(json.dumps(records))
    os.environ["ASTROZ_THREADS"] = "1"
    command = [sys.executable, "-c", PEER.format(HOURS), folder / "omm.json", normalise.START]
    theirs = min(cost(*command).cpu_s for _ in range(2))
    ours = screen(CATALOGUE, rounds=ROUNDS)
    print(f"{HOURS} hours: astroz {theirs:.2f} CPU s, nearpass {ours.cpu_s:.3f} CPU s,", end=" ")
    print(f"{theirs / ours.cpu_s:.1f} times as fast, {approaches(ours)} approaches")
    return theirs >= 10 * ours.cpu_s


def threads(_: Path) -> bool:
    """The same on two threads, over six hours and over a day."""
    gains: list[float] = []
    for hours in (HOURS, 24):
        turns = [[screen(CATALOGUE, hours=hours, threads=n) for n in (1, 2)] for _ in range(ROUNDS)]
        one, two = (min(runs, key=lambda run: run.wall_s) for runs in zip(*turns, strict=True))
        gains.append(one.wall_s / two.wall_s)
        print(f"{hours} hours: {one.wall_s:.3f} s, on two threads {two.wall_s:.3f} s,", end=" ")
        print(f"{gains[-1]:.2f} times as fast")
    return min(gains) >= 1.8


def week(folder: Path) -> bool:
    """Seven days of all against all, and of one ephemeris against the catalogue."""
    everything = screen(CATALOGUE, hours=168)
    print(f"7 days: {everything.cpu_s:.1f} CPU s, {everything.peak_bytes / GIB:.2f} GiB,", end=" ")
    print(f"{approaches(everything)} approaches")
    (folder / "week.oem").write_text(normalise.ephemeris(*normalise.fly(7)))
    one = screen(CATALOGUE, folder / "week.oem", "--primary=2026-900A", hours=168, rounds=ROUNDS)
    print(f"One ephemeris, loading included: {one.cpu_s:.3f} CPU s,", end=" ")
    print(f"1/{everything.cpu_s / one.cpu_s:.0f} of that, {approaches(one)} approaches")
    return everything.peak_bytes < GIB and everything.cpu_s >= 20 * one.cpu_s


def fleet(folder: Path) -> bool:
    """One primary against the catalogue and a fleet's three-day ephemerides with covariance.

    Starlink's layout takes the object from the file's name, so links to one file make the fleet.
    """
    lines = ["created:2024-11-01 00:00:00 UTC", "ephemeris_source:bench", "UVW"]
    sigmas = np.diag([1e-2, 1e-1, 1e-2, 1e-4, 1e-5, 1e-5])
    for minute, state in enumerate(normalise.fly(3)[0]):
        epoch = normalise.START + timedelta(minutes=minute)
        lines.append(" ".join([f"{epoch:%Y%j%H%M%S}.000", *(f"{x:.10f}" for x in state)]))
        terms = (sigmas**2 * (1 + minute / 100))[np.tril_indices(6)].reshape(3, 7)
        lines += [" ".join(f"{x:.10e}" for x in row) for row in terms]
    (folder / "orbit").write_text("\n".join([*lines, ""]))
    (folder / "fleet").mkdir()
    for number in range(100_000, 100_000 + FLEET):
        name = f"MEME_{number}_S{number}_3061200_Operational_1_UNCLASSIFIED.txt"
        (folder / "fleet" / name).hardlink_to(folder / "orbit")
    run = screen(CATALOGUE, folder / "fleet", "--primary=25544", hours=72, threads=2)
    print(f"{FLEET:,} ephemerides and the catalogue: {run.peak_bytes / GIB:.2f} GiB,", end=" ")
    print(f"{run.wall_s:.0f} s")
    return run.peak_bytes < 4 * GIB


def growth(folder: Path) -> bool:
    """Ten times the catalogue."""
    objects = len(elements())
    (folder / "tenfold.csv").write_text(grown_catalogue(10 * objects))
    small, large = screen(CATALOGUE, rounds=ROUNDS), screen(folder / "tenfold.csv")
    work = (10 * objects + approaches(large)) / (objects + approaches(small))
    print(f"Tenfold: {large.cpu_s:.1f} CPU s, {approaches(large)} approaches:", end=" ")
    print(f"{large.cpu_s / small.cpu_s:.0f} times the time for {work:.0f} times the work")
    return large.cpu_s / small.cpu_s <= 2 * work


# Those that weigh memory come first, while this process is small.
PARTS: dict[str, Callable[[Path], bool]] = {
    part.__name__: part for part in (week, fleet, peer, threads, growth)
}


def main() -> int:
    """Runs the parts."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=PARTS, help=", ".join(PARTS))
    with tempfile.TemporaryDirectory() as folder:
        met = [PARTS[part](Path(folder)) for part in parser.parse_args().parts]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
