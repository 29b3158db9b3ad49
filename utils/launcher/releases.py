# SPDX-License-Identifier: GPL-2.0-or-later
"""The releases of ns-3 that the module supports, and which of them suit this system's tools."""

import os
import re
import shlex
import subprocess
import sys
from typing import Dict, List, Optional, Tuple

from .common import SetupError

Version = Tuple[int, ...]
Tools = Dict[str, Version]

RELEASES_URL = "https://www.nsnam.org/releases"
NEWEST_FIRST: List[Version] = [(3, 48), (3, 47), (3, 46, 1),
                               *((3, minor) for minor in range(46, 36, -1))]

# From this release on, this tool must have at least this version. The figures are those of ns-3's
# CMakeLists.txt and release notes, except that GCC 11 is the module's own, for std::to_chars.
LEAST: List[Tuple[Version, str, Version]] = [
    ((3, 37), "CMake", (3, 10)), ((3, 41), "CMake", (3, 13)), ((3, 46), "CMake", (3, 20)),
    ((3, 48), "CMake", (3, 25)),
    ((3, 47), "Python", (3, 10)),
    ((3, 37), "GCC", (11,)),
    ((3, 41), "Clang", (10,)), ((3, 43), "Clang", (11,)), ((3, 46), "Clang", (17,)),
    ((3, 43), "Apple Clang", (13, 1, 6)), ((3, 46), "Apple Clang", (15,)),
]
# This release is the first to allow for this tool from this version on: its script stopped using
# what argparse now refuses, or its headers stopped counting on <cstdint> coming with others.
FIRST_TO_ALLOW: List[Tuple[Version, str, Version]] = [
    ((3, 46, 1), "Python", (3, 14)),
    ((3, 39), "GCC", (13,)),
]


def parse_version(text: str) -> Version:
    """The first dotted number, as in 3.46.1-2 or ns-3.45.rc1; empty if none, as in 3-dev."""
    found = re.search(r"\d+(\.\d+)+", text)
    return tuple(int(part) for part in found[0].split(".")) if found else ()


def format_version(version: Version) -> str:
    return ".".join(str(part) for part in version)


def is_supported(release: Version) -> bool:
    return NEWEST_FIRST[-1] <= release[:2] <= NEWEST_FIRST[0]


def archive_url(release: Version) -> str:
    # Until 3.45 the all-in-one archive was the only one.
    name = "ns" if release >= (3, 45) else "ns-allinone"
    return f"{RELEASES_URL}/{name}-{format_version(release)}.tar.bz2"


def find_tools() -> Tools:
    """The tools that would build ns-3. One that does not tell its version is left out."""
    def ask(*command: str) -> str:
        try:
            return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True,
                                  text=True).stdout
        except OSError:
            return ""

    tools: Tools = {"Python": sys.version_info[:3],
                    "CMake": parse_version(ask("cmake", "--version"))}
    compiler = shlex.split(os.environ.get("CXX") or "c++")
    macros = dict(re.findall(r"#define __(\w+)__ (\d+)$", ask(*compiler, "-dM", "-E", "-xc++", "-"),
                             re.MULTILINE))
    if "clang_major" in macros:
        name = "Apple Clang" if "apple_build_version" in macros else "Clang"
        parts = ["clang_major", "clang_minor", "clang_patchlevel"]
    else:
        name, parts = "GCC", ["GNUC", "GNUC_MINOR", "GNUC_PATCHLEVEL"]
    tools[name] = tuple(int(macros[part]) for part in parts if part in macros)
    return {tool: version for tool, version in tools.items() if version}


def mismatches(release: Version, tools: Tools) -> List[str]:
    """Each continues a sentence that begins with the release's name."""
    least = {tool: version for since, tool, version in LEAST if release >= since}
    return [f"needs {tool} {format_version(version)} or later, not {format_version(tools[tool])}"
            for tool, version in least.items() if tools.get(tool, version) < version] + [
            f"predates {tool} {format_version(version)}, and this is {format_version(tools[tool])}"
            for first, tool, version in FIRST_TO_ALLOW
            if release < first and tools.get(tool, ()) >= version]


def suitable(tools: Tools) -> List[Version]:
    """Newest first, and never empty."""
    releases = [release for release in NEWEST_FIRST if not mismatches(release, tools)]
    if not releases:
        newest = NEWEST_FIRST[0]
        raise SetupError("no supported release of ns-3 suits this system. With this module, "
                         f"ns-{format_version(newest)} {'; and '.join(mismatches(newest, tools))}. "
                         "Install that, and put it first on the PATH or name the compiler in CXX.")
    return releases


def describe_mismatch(version_text: str) -> Optional[str]:
    """What is wrong between an ns-3 with this VERSION file and this system, and the remedy."""
    tools = find_tools()
    problems = mismatches(parse_version(version_text) or NEWEST_FIRST[0], tools)
    if not problems:
        return None
    try:
        unset = "unset NS3_DIR and " if os.environ.get("NS3_DIR") else ""
        remedy = f"For a release that suits, {unset}set NS3_URL={archive_url(suitable(tools)[0])}"
    except SetupError as error:
        return str(error)
    return f"ns-{version_text} {'; and '.join(problems)}. {remedy}"
