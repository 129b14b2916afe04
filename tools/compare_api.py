"""Fails if a program written against one record of the API could break on another.

Usage: compare_api.py RELEASED-FOLDER PRESENT-FOLDER
"""

import re
import sys
from pathlib import Path


def items(record: Path) -> set[tuple[str, str]]:
    """Each line with the name of the type that it belongs to, if it is a method."""
    found: set[tuple[str, str]] = set()
    java_type = ""
    for line in record.read_text().splitlines() if record.exists() else []:
        if declared := re.match(r"public .*?(?:class|interface) ([\w.$]+)", line):
            java_type = declared[1]
        rust_type = re.search(r"fn ([\w:]+)::\w+", line)
        found.add((rust_type[1] if rust_type else java_type, line.strip()))
    return found


def breaks(released: Path, present: Path) -> list[str]:
    before, after = items(released), items(present)
    old_types = {owner for owner, _ in before}
    old_types |= {trait[1] for _, line in before if (trait := re.match(r"pub trait ([\w:]+)", line))}
    gone = [f"gone: {line}" for _, line in before - after]
    demanded = [
        f"{owner} now demands: {line}"
        for owner, line in after - before
        if owner in old_types and (line.endswith("// required") or line.startswith("public abstract"))
    ]
    return [f"{present}: {fault}" for fault in sorted(gone + demanded)]


def main() -> None:
    released, present = map(Path, sys.argv[1:])
    records = sorted(released.glob("*.txt"))
    faults = [fault for record in records for fault in breaks(record, present / record.name)]
    if faults or not records:
        sys.exit("\n".join(faults) or f"{released} has no records")


if __name__ == "__main__":
    main()
