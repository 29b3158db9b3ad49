# SPDX-License-Identifier: GPL-2.0-or-later
"""The system packages that the module needs."""

import os
import shutil
import subprocess
import sys
from typing import List

from .common import SetupError, say

# A command counts however it was installed.
COMMANDS = {"c++": "g++", "cmake": "cmake", "ninja": "ninja-build", "bzip2": "bzip2"}
LIBRARIES = [
    "libboost-dev",
    "libeigen3-dev",
    "libgeographiclib-dev",
    "libgsl-dev",
    "nlohmann-json3-dev",
]
# Only the plots of a sweep need it, and a sweep says so.
OPTIONAL_COMMANDS = {"gnuplot": "gnuplot-nox"}


def has_apt() -> bool:
    return bool(shutil.which("apt-get") and shutil.which("dpkg-query"))


def is_installed(package: str) -> bool:
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}\n", package]
    return "installed" in subprocess.run(query, capture_output=True, text=True).stdout.split()


def install(packages: List[str]) -> bool:
    """Returns whether the packages were installed."""
    prefix = ["env", "DEBIAN_FRONTEND=noninteractive"]
    if os.geteuid() != 0:
        if not shutil.which("sudo"):
            return False
        prefix = ["sudo"] + ([] if sys.stdin.isatty() else ["--non-interactive"]) + prefix

    def succeeds(*command: str) -> bool:
        return subprocess.run(prefix + list(command), stdout=sys.stderr).returncode == 0

    say("installing " + " ".join(packages))
    # The first finishes an interrupted installation. The second may fail for the sake of some
    # other repository, so only the third decides.
    succeeds("dpkg", "--configure", "--pending")
    succeeds("apt-get", "-qq", "update")
    return succeeds("apt-get", "-qq", "-o", "DPkg::Lock::Timeout=300", "install",
                    "--no-install-recommends", *packages)


def ensure_packages() -> None:
    """Installs what is missing, or names it. Without apt, CMake names missing libraries."""
    missing = [package for command, package in COMMANDS.items() if not shutil.which(command)]
    if not has_apt():
        if missing:
            raise SetupError(f"install your system's packages for {', '.join(missing)}, and the "
                             f"counterparts of Debian's {', '.join(LIBRARIES)}")
        return
    missing += [package for package in LIBRARIES if not is_installed(package)]
    optional = [name for command, name in OPTIONAL_COMMANDS.items() if not shutil.which(command)]
    if (missing or optional) and not install(missing + optional) and missing:
        raise SetupError("packages are missing, and could not be installed. Run:\n"
                         f"  sudo apt-get install {' '.join(missing + optional)}")


if __name__ == "__main__":
    absent = [package for package in sys.argv[1:] if not is_installed(package)]
    if absent and not install(absent):
        sys.exit(f"could not install {' '.join(absent)}")
