#!/usr/bin/env python3
"""Renews the Earth orientation and leap seconds that nearpass embeds.

Give it a folder that holds the IERS files finals2000A.all and Leap_Second.dat,
or install the package astropy-iers-data and give it nothing. Then rebuild.

orientation.bin is little-endian. Two i32 give the Modified Julian Dates of the
first day and of the last measured one. Each day follows in 16 bytes: the pole's
x and y (i32, microarcseconds), UT1 - UTC (i32, units of 100 ns), and the
celestial pole offsets dX and dY (i16, microarcseconds).
"""

import argparse
import importlib.resources
import struct
from pathlib import Path

HERE = Path(__file__).parent


def day_number(line: str) -> int:
    """The Modified Julian Date of a line of finals2000A."""
    return round(float(line[7:15]))


def packed_day(line: str) -> bytes:
    """The Bulletin A values of a line of finals2000A, without loss."""

    def field(start: int, stop: int, decimals: int) -> int:
        return round(float(line[start:stop].strip() or 0) * 10.0**decimals)

    pole = field(18, 27, 6), field(37, 46, 6)
    offsets = field(97, 106, 3), field(116, 125, 3)
    return struct.pack("<3i2h", *pole, field(58, 68, 7), *offsets)


def packed_table(finals: str) -> bytes:
    """The whole of orientation.bin."""
    lines = [line for line in finals.splitlines() if line[58:68].strip()]
    first = day_number(lines[0])
    if [day_number(line) for line in lines] != list(range(first, first + len(lines))):
        raise SystemExit("finals2000A.all does not hold one line for each day")
    last_measured = max(day_number(line) for line in lines if line[57] == "I")
    return struct.pack("<2i", first, last_measured) + b"".join(map(packed_day, lines))


def main() -> None:
    """Writes both files beside this script."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    given = parser.parse_args().folder
    folder = given or importlib.resources.files("astropy_iers_data") / "data"
    table = packed_table((folder / "finals2000A.all").read_text())
    leap_seconds = (folder / "Leap_Second.dat").read_bytes()
    (HERE / "orientation.bin").write_bytes(table)
    (HERE / "Leap_Second.dat").write_bytes(leap_seconds)


if __name__ == "__main__":
    main()
