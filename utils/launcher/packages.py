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
    "libexpat1-dev",
    "libgdal-dev",
    "libgeographiclib-dev",
    "libgsl-dev",
    "libpng-dev",
    "nlohmann-json3-dev",
]
# As on Ubuntu 22.04 and Debian 11.
FORMER_NAMES = {"libgeographiclib-dev": "libgeographic-dev"}
# Only the plots of a sweep need it, and a sweep says so.
OPTIONAL_COMMANDS = {"gnuplot": "gnuplot-nox"}


def has_apt() -> bool:
    return bool(shutil.which("apt-get") and shutil.which("dpkg-query"))


def is_installed(package: str) -> bool:
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}\n",
             FORMER_NAMES.get(package, package), package]
    return "installed" in subprocess.run(query, capture_output=True, text=True).stdout.split()


def is_listed(package: str) -> bool:
    return bool(subprocess.run(["apt-cache", "show", package], capture_output=True).stdout)


def local_names(packages: List[str]) -> List[str]:
    """What this system's package lists call the packages."""
    return [FORMER_NAMES[name] if name in FORMER_NAMES and not is_listed(name)
            and is_listed(FORMER_NAMES[name]) else name for name in packages]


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
                    "--no-install-recommends", *local_names(packages))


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
        names = local_names(missing + optional)
        # Without package lists there is no telling which name this system uses.
        notes = "".join(f"\nOlder systems call {name} {FORMER_NAMES[name]}." for name in names
                        if name in FORMER_NAMES and not is_listed(name))
        raise SetupError("packages are missing, and could not be installed. Run:\n"
                         f"  sudo apt-get update; sudo apt-get install {' '.join(names)}{notes}")


if __name__ == "__main__":
    absent = [package for package in sys.argv[1:] if not is_installed(package)]
    if absent and not install(absent):
        sys.exit(f"could not install {' '.join(absent)}")
