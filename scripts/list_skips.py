"""Prints a line for each test that a CTest run skipped, with the reason, from its JUnit file.

CTest sees one test where GoogleTest or pytest ran many, so their own reports are read too.
"""

import re
import sys
from collections.abc import Iterator
from xml.etree import ElementTree

GOOGLETEST = re.compile(r": Skipped\n(?P<why>(?s:.*?))\[  SKIPPED \] (?P<name>[^\s,]+)")
PYTEST = re.compile(r"^SKIPPED \[\d+\] (?P<name>\S+): (?P<why>.*)", re.MULTILINE)
PYTEST_EXPECTED_FAILURE = re.compile(r"^XFAIL (?P<name>.*?) - (?P<why>.*)", re.MULTILINE)


def skips(case: ElementTree.Element) -> Iterator[tuple[str, str]]:
    output = case.findtext("system-out", "")
    inner = [*GOOGLETEST.finditer(output), *PYTEST.finditer(output)]
    yield from ((match["name"], match["why"]) for match in inner)
    for match in PYTEST_EXPECTED_FAILURE.finditer(output):
        yield match["name"], f"known to fail: {match['why']}"
    if not inner and case.get("status") in ("notrun", "disabled"):
        yield case.get("name", ""), output.strip().rpartition("\n")[2]


if __name__ == "__main__":
    for test in ElementTree.parse(sys.argv[1]).iter("testcase"):
        for name, why in skips(test):
            print(f"SKIPPED: {name}: {' '.join(why.split()) or 'it gives no reason'}")
