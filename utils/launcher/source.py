# SPDX-License-Identifier: GPL-2.0-or-later
"""Where ns-3's source comes from: NS3_DIR, NS3_URL, the distribution, or the official release."""

import hashlib
import os
import re
import shutil
import subprocess
import urllib.request
from pathlib import Path
from typing import List, Optional

from . import releases
from .common import SetupError, cache_folder, locked, say
from .packages import has_apt

REMEDY = "Try again, or set NS3_DIR to an unpacked ns-3 or NS3_URL to a release archive."


def is_ns3(folder: Path) -> bool:
    return all((folder / name).is_file() for name in ("ns3", "VERSION", "CMakeLists.txt"))


def given_tree() -> Optional[Path]:
    if not os.environ.get("NS3_DIR"):
        return None
    tree = Path(os.environ["NS3_DIR"]).resolve()
    if not is_ns3(tree):
        raise SetupError(f"NS3_DIR is {tree}, which is not ns-3.37 or later: it should hold the "
                         "files ns3, VERSION and CMakeLists.txt")
    return tree


def is_given() -> bool:
    """Whether the user chose the ns-3, and not the launcher."""
    return bool(os.environ.get("NS3_DIR") or os.environ.get("NS3_URL"))


def identity() -> str:
    """Differs between sources that must not share a build tree."""
    tree = given_tree()
    if tree:
        return f"{tree} {(tree / 'VERSION').read_text()}"
    return os.environ.get("NS3_URL", "")


def distribution_sources() -> List[str]:
    """deb-src lines for the repositories that the system itself came from."""
    release = Path("/etc/os-release").read_text()
    codenames = re.findall(r"^(?:VERSION|UBUNTU)_CODENAME=\"?(\w+)", release, re.MULTILINE)
    targets = subprocess.run(["apt-get", "indextargets", "--no-release-info", "--format",
                              "$(REPO_URI) $(RELEASE) $(COMPONENT)"],
                             capture_output=True, text=True).stdout
    rows = (line.split() for line in sorted(set(targets.splitlines())))
    return ["deb-src " + " ".join(row) for row in rows
            if len(row) == 3 and row[1] in codenames and row[2] in ("main", "universe")]


def download_source_package(work: Path, tools: releases.Tools) -> Optional[Path]:
    """Returns None if the distribution has no release that suits. Changes no system file."""
    sources = distribution_sources()
    if not sources:
        return None
    say("looking for ns-3 in the distribution's source package")
    for folder in ("lists/partial", "cache/archives/partial", "none"):
        (work / folder).mkdir(parents=True)
    (work / "sources.list").write_text("\n".join(sources) + "\n")
    private = [f"-oDir::Etc::SourceList={work}/sources.list",
               f"-oDir::Etc::SourceParts={work}/none",
               f"-oDir::State::Lists={work}/lists", f"-oDir::Cache={work}/cache"]

    def apt(tool: str, *arguments: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([tool, *private, *arguments], cwd=work, capture_output=True,
                              text=True)

    update = apt("apt-get", "update")
    if not any((work / "lists").glob("*Sources*")):
        raise SetupError(f"could not list the source packages:\n{update.stderr}{REMEDY}")
    listing = apt("apt-cache", "showsrc", "ns3").stdout
    versions = {releases.parse_version(version): version
                for version in re.findall(r"^Version: (\S+)", listing, re.MULTILINE)}
    suitable = [release for release in versions
                if releases.is_supported(release) and not releases.mismatches(release, tools)]
    if not suitable:
        return None
    download = apt("apt-get", "source", "--download-only", f"ns3={versions[max(suitable)]}")
    archives = [path for path in work.glob("ns3_*.orig.tar.*") if path.suffix != ".asc"]
    if download.returncode != 0 or not archives:
        raise SetupError(f"could not fetch the source package ns3:\n{download.stderr}{REMEDY}")
    return archives[0]


def download_url(url: str, work: Path) -> Path:
    say(f"fetching {url}")
    try:
        urllib.request.urlretrieve(url, work / "archive")
    except (OSError, ValueError) as error:
        raise SetupError(f"could not fetch {url}: {error}. {REMEDY}") from error
    return work / "archive"


def fresh_folder(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def get_archive() -> Path:
    """Downloads once for all checkouts."""
    url = os.environ.get("NS3_URL", "")
    folder = cache_folder() / "downloads"
    tools = releases.find_tools()
    suitable = [] if url else releases.suitable(tools)
    # What was chosen for other tools is not used again.
    archive = folder / hashlib.sha256((url or str(suitable)).encode()).hexdigest()[:12]
    with locked(folder):
        if not archive.exists():
            work = fresh_folder(folder / "partial")
            found = download_source_package(work, tools) if has_apt() and not url else None
            (found or download_url(url or releases.archive_url(suitable[0]), work)).rename(archive)
            shutil.rmtree(work)
    return archive


def unpack(work: Path) -> Path:
    archive = get_archive()
    say("unpacking ns-3")
    tar = subprocess.run(["tar", "--no-same-owner", "-xf", str(archive), "-C", str(work)],
                         capture_output=True, text=True)
    trees = [folder for folder in [*work.glob("*"), *work.glob("*/*")] if is_ns3(folder)]
    if tar.returncode != 0 or not trees:
        archive.unlink()
        raise SetupError(f"the download is not an archive of ns-3.\n{tar.stderr}{REMEDY}")
    return trees[0]


def copy_without_builds(tree: Path, destination: Path) -> Path:
    say(f"copying ns-3 from {tree}")
    unwanted = re.compile(r"\.git|\.lock-.*|build|cmake-cache|cmake-build-.*|contrib|testpy-output")

    def ignore(folder: str, names: List[str]) -> List[str]:
        return [name for name in names if Path(folder) == tree and unwanted.fullmatch(name)]

    shutil.copytree(tree, destination, symlinks=True, ignore=ignore)
    return destination


def place_ns3(destination: Path) -> None:
    """Puts a stock ns-3 at the destination, whole or not at all."""
    work = fresh_folder(destination.with_name("partial"))
    tree = given_tree()
    (copy_without_builds(tree, work / "ns-3") if tree else unpack(work)).rename(destination)
    shutil.rmtree(work)
