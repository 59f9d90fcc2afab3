#!/usr/bin/env python3
"""Times the readers beside ccsds-ndm-py and brahe, on the same generated files in one run.

Needs `pip install ccsds-ndm-py brahe`. Each figure is the least of several rounds, and no reader's
time includes the disk.
"""

import datetime
import math
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import brahe.ccsds
import ccsds_ndm
from common import REFERENCE, ROOT, built, cost

START = datetime.datetime(2026, 3, 1)
ROW_BYTES = 104
TURNS = 8


def write_oem(path: Path, megabytes: int) -> None:
    """Writes a circular orbit at steps of ten seconds."""
    rows = megabytes * 1_000_000 // ROW_BYTES

    def epoch(row: int) -> str:
        return (START + datetime.timedelta(seconds=10 * row)).isoformat(timespec="milliseconds")

    with path.open("w") as out:
        out.write(
            f"CCSDS_OEM_VERS = 3.0\nCREATION_DATE = {epoch(0)}\nORIGINATOR = EXAMPLE\nMETA_START\n"
            "OBJECT_NAME = HERON 1\nOBJECT_ID = 2025-901A\nCENTER_NAME = EARTH\n"
            f"REF_FRAME = EME2000\nTIME_SYSTEM = UTC\nSTART_TIME = {epoch(0)}\n"
            f"STOP_TIME = {epoch(rows - 1)}\nMETA_STOP\n"
        )
        for row in range(rows):
            cos, sin = math.cos(0.01078 * row), math.sin(0.01078 * row)
            position = f"{7000 * cos:.7f} {4200 * sin:.7f} {5600 * sin:.7f}"
            velocity = f"{-7.546 * sin:.9f} {4.5276 * cos:.9f} {6.0368 * cos:.9f}"
            out.write(f"{epoch(row)} {position} {velocity}\n")


def ours(program: str, path: Path, rounds: int) -> dict[str, float]:
    """Our least times in seconds: without a report of the quirks, and with one."""
    times = map(float, cost(program, path, rounds).output.split())
    return dict(zip(["parse", "read"], times, strict=True))


def theirs(read: Callable[[str], object], path: Path, rounds: int) -> float:
    """A peer's least time in seconds. Freeing the result is left out, as it is for us."""
    text = path.read_text()
    least = math.inf
    for _ in range(rounds):
        start = time.perf_counter()
        message = read(text)
        least = min(least, time.perf_counter() - start)
        del message
    return least


def compare(program: str, title: str, path: Path, kind: str, rounds: int) -> None:
    """Prints the rate of each reader on one file."""
    peers = {
        "ccsds-ndm-py": getattr(ccsds_ndm, kind.title()).from_str,
        "brahe": getattr(brahe.ccsds, kind).from_str,
    }
    amount, unit = (path.stat().st_size / 1e6, "MB/s") if kind == "OEM" else (1.0, "a second")
    least = dict.fromkeys(["parse", "read", *peers], math.inf)
    # In turns, so that a slow spell of the machine falls on all alike.
    for _ in range(TURNS):
        times = {name: theirs(read, path, rounds) for name, read in peers.items()}
        times |= ours(program, path, rounds)
        least = {name: min(seconds, times[name]) for name, seconds in least.items()}
    print(title)
    for name, seconds in least.items():
        ratio = seconds / least["parse"]
        print(f"  {name:14}{amount / seconds:8.0f} {unit}, {ratio:.2f} times as long")


def as_xml(path: Path, kind: str, folder: Path) -> Path:
    """The same message in XML, as a peer writes it."""
    copy = folder / f"{path.name}.xml"
    copy.write_text(getattr(ccsds_ndm, kind).from_str(path.read_text()).to_str("xml"))
    return copy


def main() -> None:
    program = built("read_speed")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # First, while this process is small: a child's peak starts from its parent's size.
        print("Growth of a KVN OEM")
        for megabytes in (25, 50, 100):
            path = folder / f"{megabytes}.oem"
            write_oem(path, megabytes)
            peak, seconds = cost(program, path, 1).peak_bytes, ours(program, path, 3)["read"]
            print(f"  {megabytes:4} MB {1e3 * seconds:8.1f} ms {peak / 1e6:6.0f} MB at peak")
        write_oem(folder / "10.oem", 10)
        write_oem(folder / "1.oem", 1)
        cdm = ROOT / "fixtures/formats/full.cdm"
        compare(program, "OEM in KVN, 10 MB", folder / "10.oem", "OEM", 10)
        compare(program, "OEM in XML", as_xml(folder / "1.oem", "Oem", folder), "OEM", 10)
        compare(program, "CDM in KVN", cdm, "CDM", 2000)
        compare(program, "CDM in XML", as_xml(cdm, "Cdm", folder), "CDM", 2000)
    for real in sorted(REFERENCE.glob("cara/operational/*"))[:1]:
        compare(program, "A real CDM in KVN", real, "CDM", 2000)


if __name__ == "__main__":
    main()
