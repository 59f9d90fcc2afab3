#!/usr/bin/env python3
"""Compares normalising an ephemeris with parsing it.

The ephemeris is made here: a low orbit under J2, a row and a covariance
each minute. Needs numpy and scipy. Exits with 1 if a target is missed.
"""

import sys
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
from common import built, cost
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

Array = NDArray[np.float64]

GM_KM3_S2 = 398600.4415
J2_KM2 = 1.0826e-3 * 6378.1363**2
SPIN_RAD_S = 7.292115e-5
START = datetime(2024, 11, 1, 12, tzinfo=UTC)
STEP_S = 60
ROWS_A_DAY = 86400 // STEP_S
MOST_RATIO = 2.0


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
    path = solve_ivp(rate, (0, times[-1]), first.ravel(), "DOP853", times, rtol=1e-12, atol=1e-12)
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


def main() -> int:
    """Prints both times."""
    with tempfile.TemporaryDirectory() as folder:
        week = Path(folder, "week.oem")
        megabytes = week.write_text(ephemeris(*fly(7))) / 1e6
        parse_s, normalise_s = map(float, cost(built("normalise"), week).output.split())
    print(f"7 days in ITRF with covariance, {megabytes:.1f} MB:")
    print(f"  parse      {parse_s * 1e3:6.1f} ms")
    print(f"  normalise  {normalise_s * 1e3:6.1f} ms, {normalise_s / parse_s:.2f} times parsing")
    return int(normalise_s > MOST_RATIO * parse_s)


if __name__ == "__main__":
    sys.exit(main())
