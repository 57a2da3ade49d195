"""Timing in this process, and of whole processes. Peak memory needs Linux or macOS."""

import os
import statistics
import subprocess
import sys
import time
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def seconds(function, repeats=7):
    def once():
        start = time.perf_counter()
        function()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(repeats))


# A child's peak memory starts from its parent's, so a small parent stands in between.
_PARENT = """import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status))"""


def processes(*commands, repeats=5):
    """The median cost of each command, run in turn so that a busy machine slows them alike."""

    def once(command):
        done = subprocess.run(
            [sys.executable, "-S", "-c", _PARENT, *map(os.fspath, command)], capture_output=True, check=True
        )
        wall, peak, status = map(float, done.stdout.split())
        # Status 1 is a failed control, but also Python's status after a crash.
        assert status in (0, 1) and b"Traceback" not in done.stderr, (command, done.stderr)
        return wall, peak / (1e6 if sys.platform == "darwin" else 1e3)

    rounds = [[once(command) for command in commands] for _ in range(repeats)]
    return [Cost(*map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]


def xlfuncs(*arguments):
    return [sys.executable, "-m", "xlfuncs", *arguments]


def python(code, *arguments):
    return [sys.executable, "-c", f"import sys; {code}", *arguments]


def compare(what, ours, floor, target, unit="s"):
    print(
        f"{what:58}{ours:9.3f} {unit:2} against {floor:9.3f} {unit:2} = {ours / floor:6.2f}×  (target {target})",
        flush=True,
    )
