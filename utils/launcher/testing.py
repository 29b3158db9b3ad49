# SPDX-License-Identifier: GPL-2.0-or-later
"""./ns3 test: ns-3's test.py on the module, then the end-to-end tests."""

import collections
import os
import subprocess
import sys
import unittest
from typing import Counter, List

from .common import CHECKOUT, MODULE
from .tree import Tree

VERDICTS = {"PASS": "passed", "FAIL": "failed", "CRASH": "failed", "VALGR": "failed",
            "SKIP": "skipped"}


def run_test_py(tree: Tree, arguments: List[str]) -> Counter[str]:
    counts: Counter[str] = collections.Counter()
    details = tree.folder / "test-details.txt"
    details.unlink(missing_ok=True)
    command = [sys.executable, "-u", "test.py", "--no-build", "--nocolor", "--duration",
               "--multiple", f"--text={details.with_suffix('')}", *arguments]
    with subprocess.Popen(command, cwd=tree.root, env=tree.environment, text=True,
                          stdout=subprocess.PIPE) as test_py:
        for line in test_py.stdout or ():
            print(line, end="", flush=True)
            # Newer releases put a counter before the verdict.
            words = [word.rstrip(":") for word in line.split()[:2]]
            counts.update(VERDICTS[word] for word in words if word in VERDICTS)
    if counts["failed"] and details.exists():
        print(details.read_text(errors="replace"))
    if test_py.returncode != 0 or not (counts or "--list" in arguments):
        counts["failed"] = max(counts["failed"], 1)
    return counts


def run_end_to_end(tree: Tree, patterns: List[str]) -> Counter[str]:
    for name, path in tree.programs().items():
        os.environ[name.upper().replace("-", "_")] = str(path)
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{pattern}*" for pattern in patterns] or None
    tests = loader.discover(str(CHECKOUT / "test"))
    result = unittest.TextTestRunner(stream=sys.stdout, verbosity=2).run(tests)
    # A test with several failing subtests counts once.
    failed = len({getattr(test, "test_case", test).id()
                  for test, _ in result.failures + result.errors})
    skipped = len(result.skipped)
    return collections.Counter(passed=max(result.testsRun - failed - skipped, 0), failed=failed,
                               skipped=skipped)


def run_tests(tree: Tree, test_py_arguments: List[str], patterns: List[str]) -> int:
    """Runs both kinds, unless only one is given arguments. Returns the exit status."""
    counts: Counter[str] = collections.Counter()
    if test_py_arguments:
        counts += run_test_py(tree, test_py_arguments)
    elif not patterns:
        # By name, because ns-3's test runner always holds a few suites of its own.
        counts += run_test_py(tree, [f"--suite={MODULE}*"])
        counts += run_test_py(tree, ["--constrain=example"])
    if patterns or not test_py_arguments:
        counts += run_end_to_end(tree, patterns)
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"{counts['passed']} passed, {counts['failed']} failed{skipped}")
    return 1 if counts["failed"] else 0
