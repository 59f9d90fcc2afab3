#!/usr/bin/env python3
"""Compares normalising an ephemeris with parsing it, and weighs what is kept.

The ephemerides are made here: a low orbit under J2, a row and a covariance
each minute. Needs numpy and scipy. Exits with 1 if a target is missed.
"""

import json
import os
import subprocess
import sys
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp  # type: ignore[import-untyped]

Array = NDArray[np.float64]

ROOT = Path(__file__).parents[2]
GM_KM3_S2 = 398600.4415
J2_KM2 = 1.0826e-3 * 6378.1363**2
SPIN_RAD_S = 7.292115e-5
START = datetime(2026, 3, 14, tzinfo=UTC)
STEP_S = 60
ROWS_A_DAY = 86400 // STEP_S
MOST_RATIO = 2.0
FLEET = 10_000
MOST_GIB = 4.0


def gravity(position: Array) -> Array:
    """The acceleration by the point mass and J2, at each row of positions."""
    square = (position**2).sum(axis=1, keepdims=True)
    latitude = 5 * position[:, 2:] ** 2 / square
    oblate = 1.5 * J2_KM2 / square * (np.array([1, 1, 3]) - latitude)
    return np.asarray(-GM_KM3_S2 * position / square**1.5 * (1 + oblate))


def fly(days: int) -> tuple[Array, Array]:
    """Each minute's state, and a factor of its covariance from six neighbours."""

    def rate(_: float, flat: Array) -> Array:
        states = flat.reshape(7, 6)
        return np.hstack([states[:, 3:], gravity(states[:, :3])]).ravel()

    errors = np.diag([0, 3e-3, 4e-3, 4e-3, 4e-6, 3e-6, 3e-6])[:, 1:]
    first = np.array([6928.0, 0, 0, 0.01, 4.565, 6.058]) + errors
    times = np.arange(days * ROWS_A_DAY + 1) * STEP_S
    path = solve_ivp(
        rate, (0, times[-1]), first.ravel(), "DOP853", times, rtol=1e-12, atol=1e-12
    )
    states = path.y.T.reshape(-1, 7, 6)
    return states[:, 0], (states[:, 1:] - states[:, :1]).transpose(0, 2, 1)


def to_earth_fixed(seconds: float) -> Array:
    """From inertial position and velocity to axes that turn with the Earth."""
    cos, sin = np.cos(SPIN_RAD_S * seconds), np.sin(SPIN_RAD_S * seconds)
    turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    rate = SPIN_RAD_S * np.array([[-sin, cos, 0], [-cos, -sin, 0], [0, 0, 0]])
    return np.block([[turn, np.zeros((3, 3))], [rate, turn]])


def ephemeris(states: Array, factors: Array) -> str:
    """The KVN of an OEM in ITRF."""
    epochs, rows, blocks = [], [], []
    for index, (state, factor) in enumerate(zip(states, factors, strict=True)):
        epoch = START + timedelta(seconds=index * STEP_S)
        epochs.append(epoch.strftime("%Y-%m-%dT%H:%M:%S.000"))
        turn = to_earth_fixed(index * STEP_S)
        rows.append(" ".join([epochs[-1], *(f"{x:.10f}" for x in turn @ state)]))
        matrix = turn @ factor @ (turn @ factor).T
        blocks.append(f"EPOCH = {epochs[-1]}")
        blocks += [" ".join(f"{x:.10e}" for x in matrix[i, : i + 1]) for i in range(6)]
    header = f"""CCSDS_OEM_VERS = 3.0
CREATION_DATE = {epochs[0]}
ORIGINATOR = BENCH
META_START
OBJECT_NAME = BENCH
OBJECT_ID = 2026-900A
CENTER_NAME = EARTH
REF_FRAME = ITRF2014
TIME_SYSTEM = UTC
START_TIME = {epochs[0]}
STOP_TIME = {epochs[-1]}
META_STOP"""
    return "\n".join([header, *rows, "COVARIANCE_START", *blocks, "COVARIANCE_STOP\n"])


def build() -> str:
    """The path of the example that does the timing."""
    command = "cargo build --release -p nearpass-pipeline --example normalise"
    report = subprocess.check_output(
        [*command.split(), "--message-format=json-render-diagnostics"], cwd=ROOT
    )
    built = (json.loads(line).get("executable") for line in report.splitlines())
    return str(next(filter(None, built)))


def run(program: str, file: Path, copies: int) -> tuple[float, float, int]:
    """The seconds to parse and to normalise, and the bytes held at the peak."""
    arguments = [program, str(file), str(copies)]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as child:
        assert child.stdout
        parse_s, normalise_s = map(float, child.stdout.read().split())
        usage = os.wait4(child.pid, 0)[2]
    return parse_s, normalise_s, usage.ru_maxrss * 1024


def main() -> int:
    """Prints both figures."""
    program, (states, factors) = build(), fly(7)
    with tempfile.TemporaryDirectory() as folder:
        week, short = Path(folder, "week.oem"), Path(folder, "three-days.oem")
        week.write_text(ephemeris(states, factors))
        rows = 3 * ROWS_A_DAY + 1
        short.write_text(ephemeris(states[:rows], factors[:rows]))
        megabytes = week.stat().st_size / 1e6
        parse_s, normalise_s, _ = run(program, week, 20)
        few, many = (run(program, short, copies)[2] for copies in (1000, 2000))
    ratio, each = normalise_s / parse_s, (many - few) / 1000
    print(f"7 days in ITRF with covariance, {megabytes:.1f} MB:")
    print(f"  parse      {parse_s * 1e3:6.1f} ms")
    print(f"  normalise  {normalise_s * 1e3:6.1f} ms, {ratio:.2f} times parsing")
    gib = each * FLEET / 2**30
    print(f"3 days with covariance: {each / 1e3:.0f} kB held, {gib:.2f} GiB for {FLEET:,}")
    return int(ratio > MOST_RATIO or gib > MOST_GIB)


if __name__ == "__main__":
    sys.exit(main())
