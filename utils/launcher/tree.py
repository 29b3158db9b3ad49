# SPDX-License-Identifier: GPL-2.0-or-later
"""The ns-3 tree in the cache that belongs to this checkout."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Dict, List, Optional

from . import source
from .common import CHECKOUT, MODULE, SetupError, cache_folder, core_count, locked, say
from .packages import ensure_packages
from .releases import describe_mismatch


# Only relay-udp links these, so they are not built for the other programs.
IP_MODULES = ["internet", "sixlowpan", "flow-monitor"]


def configure_arguments() -> List[str]:
    modules = ";".join([MODULE, *IP_MODULES])
    return ["-d", "release", "-G", "Ninja", "--enable-examples", "--enable-tests",
            "--enable-modules", modules, "--filter-module-examples-and-tests", MODULE,
            "--disable-gtk", "--disable-python", "--",
            "-DNS3_PRECOMPILE_HEADERS=OFF", "-DNS3_SQLITE=OFF",
            "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
            *(f"-D{name}={'ON' if os.environ.get(name) else 'OFF'}"
              for name in ("RELAY_WERROR", "RELAY_CHECKS"))]


def environment(root: Path) -> Dict[str, str]:
    """For ns-3's scripts in the tree at root."""
    variables = dict(os.environ)
    # ns-3's script refuses a user named root, who is the only user of most containers.
    if variables.get("USER") == "root":
        del variables["USER"]
    # With the tree's own path kept out of objects, ccache shares them between trees.
    variables["CXXFLAGS"] = f"{variables.get('CXXFLAGS', '')} -fmacro-prefix-map={root}/=".strip()
    variables.update(CCACHE_BASEDIR=str(root), CCACHE_NOHASHDIR="1")
    return variables


class Tree:
    def __init__(self) -> None:
        key = hashlib.sha256(os.fsencode(f"{CHECKOUT}\n{source.identity()}")).hexdigest()[:12]
        # A tree of its own, so that going back and forth rebuilds nothing.
        key += "-checks" if os.environ.get("RELAY_CHECKS") else ""
        self.folder = cache_folder() / "trees" / key
        self.root = self.folder / "ns-3"
        self.script = [sys.executable, str(self.root / "ns3")]
        self.environment = environment(self.root)

    def set_up(self) -> None:
        """Each step leaves its mark only once it is done, so an interrupted set-up resumes."""
        if re.search(r"\s", str(self.root)):
            raise SetupError(f"ns-3 cannot be built in {self.root}, whose path has a space. "
                             "Set XDG_CACHE_HOME to a folder without one.")
        with locked(self.folder):
            stamp = self.folder / "configured"
            # Only configuring renews the list of programs, to which an upgrade may have added.
            programs = [name for listing in CHECKOUT.glob("examples/CMakeLists.txt")
                        for name in re.findall(r"NAME (\S+)", listing.read_text())]
            wanted = " ".join([*configure_arguments(), *programs])
            build_files = self.root / "cmake-cache" / "build.ninja"
            if stamp.exists() and stamp.read_text() == wanted and build_files.exists():
                return
            say(f"setting up ns-3 in {self.root}; the first build takes some minutes")
            if not stamp.exists():
                shutil.rmtree(self.root / "cmake-cache", ignore_errors=True)
            ensure_packages()
            # An earlier choice of the launcher's that never worked is made again.
            if not (stamp.exists() or source.is_given()) and self._mismatch():
                shutil.rmtree(self.root.rename(source.fresh_folder(self.folder / "partial")))
            if not self.root.exists():
                source.place_ns3(self.root)
            # Only a warning, since the user's ns-3 may have been patched.
            if mismatch := self._mismatch():
                say(f"warning: {mismatch}")
            link = self.root / "contrib" / MODULE
            if not link.is_symlink():
                link.parent.mkdir(exist_ok=True)
                link.symlink_to(CHECKOUT)
            self._configure()
            stamp.write_text(wanted)

    def _version(self) -> str:
        file = self.root / "VERSION"
        return file.read_text().strip() if file.exists() else ""

    def _mismatch(self) -> Optional[str]:
        return describe_mismatch(self._version()) if self.root.exists() else None

    def _failure(self, message: str) -> SetupError:
        mismatch = self._mismatch()
        return SetupError(f"{message}\nThe likely cause: {mismatch}" if mismatch else message)

    def _configure(self) -> None:
        say("configuring")
        done = subprocess.run([*self.script, "configure", *configure_arguments()], cwd=self.root,
                              env=self.environment, capture_output=True, text=True)
        (self.folder / "configure.log").write_text(done.stdout + done.stderr)
        # ns-3.37's script does not pass CMake's failure on.
        if done.returncode != 0 or "CMake Error" in done.stdout + done.stderr:
            raise self._failure(f"configuring failed:\n{done.stderr}"
                                f"The whole log is {self.folder / 'configure.log'}")

    def build(self, targets: List[str], jobs: int = 0) -> None:
        """Says nothing if there is nothing to do, and shows the compiler's words on failure."""
        command = ["cmake", "--build", str(self.root / "cmake-cache"),
                   "-j", str(jobs or core_count()), "--target", *targets]
        messages = []
        progress = BuildProgress()
        with locked(self.folder), subprocess.Popen(
                command, env={**self.environment, "NINJA_STATUS": "[%f/%t] "}, text=True,
                errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as build:
            for line in build.stdout or ():
                step = re.match(r"\[(\d+)/(\d+)\] (Building|Linking)?", line)
                if not step:
                    messages.append(line)
                elif step[3]:
                    progress.show(int(step[1]), int(step[2]))
        progress.end()
        if build.returncode != 0:
            raise self._failure("the build failed:\n" + "".join(messages).rstrip())

    def programs(self) -> Dict[str, Path]:
        """The module's programs, built or not, by name."""
        listing = "".join(lock.read_text() for lock in self.root.glob(".lock-ns3_*_build"))
        pattern = (rf"'([^']*/contrib/{MODULE}/examples/ns{re.escape(self._version())}-"
                   r"([^']*?)(?:-debug|-default|-optimized)?)'")
        return {name: Path(path) for path, name in re.findall(pattern, listing)}


class BuildProgress:
    """One line that is rewritten on a terminal; elsewhere a line for each tenth."""

    def __init__(self) -> None:
        self._tenth = -1

    def show(self, done: int, total: int) -> None:
        tenth = 10 * done // total
        if sys.stderr.isatty():
            print(f"\rns3: building, step {done} of {total}", end="", file=sys.stderr, flush=True)
        elif tenth != self._tenth:
            say(f"building, step {done} of {total}")
        self._tenth = tenth

    def end(self) -> None:
        if self._tenth >= 0 and sys.stderr.isatty():
            print(file=sys.stderr)
