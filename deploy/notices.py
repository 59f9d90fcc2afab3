#!/usr/bin/env python3
"""Prints the notices that go with a nearpass binary, and fails on a licence that is not allowed.

Usage: deploy/notices.py > NOTICES
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# All permissive but MPL-2.0, which asks only that its own unchanged source stays available.
ALLOWED = {
    "0BSD",
    "Apache-2.0",
    "Apache-2.0 WITH LLVM-exception",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "CDLA-Permissive-2.0",
    "ISC",
    "MIT",
    "MPL-2.0",
    "Unicode-3.0",
    "Zlib",
}
NOTICE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def linked_packages() -> list[dict[str, Any]]:
    """The packages of others whose code is in the binary."""
    tree = cargo("tree", "--package=nearpass", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo("metadata", "--format-version=1", "--filter-platform=host-tuple"))
    return [
        package
        for package in metadata["packages"]
        if package["source"] and (package["name"], f"v{package['version']}") in linked
    ]


def is_allowed(expression: str) -> bool:
    """Whether an SPDX expression can be met with allowed licences alone."""
    while group := re.search(r"\(([^()]*)\)", expression):
        expression = expression.replace(group[0], "MIT" if is_allowed(group[1]) else "none")
    return any(
        all(name.strip() in ALLOWED for name in choice.split(" AND "))
        for choice in re.split(" OR |/", expression)
    )


def notice_texts(package: dict[str, Any]) -> list[str]:
    folder = Path(package["manifest_path"]).parent
    files = sorted(
        path for path in folder.iterdir() if path.is_file() and NOTICE_FILE.match(path.name)
    )
    return [path.read_text(errors="replace").strip() for path in files]


def main() -> int:
    packages = linked_packages()
    refused = [package for package in packages if not is_allowed(package["license"] or "none")]
    for package in refused:
        print(
            f"{package['name']}: the licence {package['license']} is not allowed", file=sys.stderr
        )

    for notice in ("NOTICE", "crates/nearpass-frames/NOTICE"):
        print((ROOT / notice).read_text())
    users: dict[str, list[str]] = defaultdict(list)
    for package in packages:
        name = f"{package['name']} {package['version']}"
        print(f"{name}: {package['license']}, source at {package['repository'] or 'its registry'}")
        for text in notice_texts(package):
            users[text].append(name)
    for text, names in users.items():
        print(f"\n{'=' * 79}\n{', '.join(names)}\n\n{text}")
    return 1 if refused else 0


if __name__ == "__main__":
    sys.exit(main())
