# SPDX-License-Identifier: GPL-2.0-or-later
"""Messages, errors and locks that all of the launcher uses."""

import contextlib
import fcntl
import os
import sys
from pathlib import Path
from typing import Iterator

CHECKOUT = Path(__file__).resolve().parents[2]
MODULE = "relay-placement"


class SetupError(Exception):
    """Something that the user must put right. The message says how."""


def say(message: str) -> None:
    """Standard output is left to the program that is run."""
    print(f"ns3: {message}", file=sys.stderr, flush=True)


def cache_folder() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(base).resolve() / MODULE


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keeps other launchers out of a folder. The lock ends with its process, even if killed."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lock", "w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say(f"waiting for another ./ns3 that is working in {folder}")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
