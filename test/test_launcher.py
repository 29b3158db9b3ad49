# SPDX-License-Identifier: GPL-2.0-or-later
"""The launcher, and the checks made when configuring."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from programs import CHECKOUT, ProgramTest

# A stand-in for ns-3 that configures and builds in a moment. Its one program is the checkout's
# file program.sh, and the file `hold` stops its configuring half way.
SCRIPT = """\
import os, subprocess, sys, time
if os.environ.get("USER") == "root":
    sys.exit("Refusing to run as root")
if sys.argv[1] != "configure":
    sys.exit(print("ns-3 got", *sys.argv[1:]))
if os.path.exists("contrib/relay-placement/hold"):
    open("contrib/relay-placement/held", "w").close()
    time.sleep(600)
subprocess.run(["cmake", "-S.", "-Bcmake-cache", "-GNinja"])
version = open("VERSION").read().strip()
program = os.getcwd() + f"/build/contrib/relay-placement/examples/ns{version}-relay-lifetime"
open(".lock-ns3_linux_build", "w").write(f"ns3_runnable_programs = [{program!r}]")
"""
PROJECT = """\
cmake_minimum_required(VERSION 3.10)
project(StandIn NONE)
file(STRINGS VERSION version)
add_custom_target(relay-lifetime ${CMAKE_COMMAND} -E copy
  ${CMAKE_SOURCE_DIR}/contrib/relay-placement/program.sh
  ${CMAKE_SOURCE_DIR}/build/contrib/relay-placement/examples/ns${version}-relay-lifetime)
"""
# The launcher under the Python version of the first argument, with the second for ns-3's site.
DISGUISED_LAUNCHER = """\
import sys
from launcher import commands, releases
sys.version_info = tuple(map(int, sys.argv[1].split(".")))
releases.RELEASES_URL = sys.argv[2]
sys.exit(commands.main(sys.argv[3:]))
"""
# A distribution whose source packages are the files named ns3=VERSION.
APT_GET = """\
for word; do case $word in
    indextargets) . /etc/os-release; echo "file:///none $VERSION_CODENAME main" ;;
    update) touch lists/Sources ;;
    ns3=*) cp "$(dirname "$0")/../$word" ns3_0.orig.tar.gz ;;
esac; done"""


class RealTreeTest(ProgramTest):
    def test_paths_mean_the_callers_folder_and_the_status_comes_through(self):
        run = [CHECKOUT / "ns3", "run", "--no-build"]
        self.execute(*run, "relay-lifetime", "--", "--site=site.csv", "--simulate=false",
                     "--output=my results")
        self.assertEqual(self.summary("my results")["sources"], 2)
        done = self.execute(*run, "relay-lifetime --site='no such.csv'", status=2)
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, r"\Arelay-lifetime: no such\.csv.*\n\Z")


class StandInTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.ns3 = self.make_ns3("3.37")
        cache = tempfile.TemporaryDirectory(prefix="relay-cache-")
        self.addCleanup(cache.cleanup)
        # These stand in for the package tools, so that no test installs or downloads anything.
        self.tools = self.folder / "tools"
        self.tools.mkdir()
        self.add_tool("dpkg-query", "echo installed")
        for name in ("apt-cache", "apt-get", "dpkg", "sudo"):
            self.add_tool(name, "exit 100")
        self.environment = {**os.environ, "XDG_CACHE_HOME": cache.name, "USER": "root",
                            "NS3_DIR": str(self.ns3), "NS3_URL": (self.folder / "none").as_uri(),
                            "PATH": f"{self.tools}:{os.environ['PATH']}"}
        self.checkout = self.make_checkout("first checkout")

    def make_ns3(self, version):
        tree = self.folder / f"ns-{version}"
        tree.mkdir(exist_ok=True)
        files = {"ns3": SCRIPT, "VERSION": f"{version}\n", "CMakeLists.txt": PROJECT}
        for name, text in files.items():
            (tree / name).write_text(text)
        return tree

    def add_tool(self, name, body, folder=None):
        path = (folder or self.tools) / name
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)

    def make_checkout(self, name):
        checkout = self.folder / name
        shutil.copytree(CHECKOUT / "utils/launcher", checkout / "utils/launcher")
        shutil.copy(CHECKOUT / "ns3", checkout)
        self.add_tool("program.sh", f'echo "{name} in $(pwd -P):" "$@"', checkout)
        return checkout

    def launch(self, *arguments, checkout=None, status=0):
        return self.execute(sys.executable, (checkout or self.checkout) / "ns3", *arguments,
                            env=self.environment, status=status)


class SetUpTest(StandInTest):
    def test_first_use_says_what_it_does_and_the_second_says_nothing(self):
        self.assertIn("./ns3 build", self.launch("run", "--no-build", "x", status=1).stderr)
        first = self.launch("run", "relay-lifetime", "--", "--a=1")
        self.assertIn("setting up ns-3", first.stderr)
        second = self.launch("run", "relay-lifetime", "--a=1")
        self.assertEqual(second.stderr, "")
        self.assertEqual([first.stdout, second.stdout],
                         [f"first checkout in {self.folder}: --a=1\n"] * 2)
        self.assertEqual(len(list(self.ns3.iterdir())), 3)
        self.assertEqual(self.launch("show", "config").stdout, "ns-3 got show config\n")
        self.assertIn("choose from relay-lifetime", self.launch("run", "relay-x", status=1).stderr)

    def test_a_new_program_has_the_tree_configured_again(self):
        self.launch("build")
        (self.checkout / "examples").mkdir()
        (self.checkout / "examples/CMakeLists.txt").write_text("build_lib_example(NAME relay-new )")
        self.assertIn("configuring", self.launch("build").stderr)
        self.assertEqual(self.launch("build").stderr, "")

    def test_two_checkouts_do_not_disturb_each_other(self):
        second = self.make_checkout("second checkout")
        for checkout in (self.checkout, second):
            self.launch("build", checkout=checkout)
        for checkout in (self.checkout, second):
            done = self.launch("run", "--no-build", "relay-lifetime", checkout=checkout)
            self.assertIn(checkout.name, done.stdout)

    def test_a_killed_set_up_resumes(self):
        (self.checkout / "hold").touch()
        os.mkfifo(self.checkout / "held")
        with subprocess.Popen([sys.executable, self.checkout / "ns3", "build"],
                              env=self.environment, stderr=subprocess.DEVNULL,
                              start_new_session=True) as launcher:
            self.execute("cat", self.checkout / "held")
            os.killpg(launcher.pid, signal.SIGKILL)
        (self.checkout / "hold").unlink()
        done = self.launch("run", "relay-lifetime")
        self.assertIn("first checkout in", done.stdout)
        self.assertNotIn("copying", done.stderr)

    def test_a_bad_download_is_not_kept(self):
        archive = self.folder / "ns-allinone.tar.gz"
        self.environment.update(NS3_DIR="", NS3_URL=archive.as_uri())
        self.assertIn("could not fetch", self.launch("build", status=1).stderr)
        archive.write_text("<html>Please log in</html>")
        self.assertIn("not an archive of ns-3", self.launch("build", status=1).stderr)
        with tarfile.open(archive, "w:gz") as tar:
            tar.add(self.ns3, "ns-allinone-3.37/ns-3.37")
        self.assertIn("first checkout in", self.launch("run", "relay-lifetime").stdout)

    def test_packages_that_cannot_be_installed_are_named(self):
        self.add_tool("dpkg-query", 'case "$*" in *libgsl-dev) ;; *) echo installed ;; esac')
        self.assertIn("sudo apt-get install libgsl-dev", self.launch("build", status=1).stderr)

    def test_geographiclib_goes_by_the_name_that_the_system_has(self):
        self.add_tool("dpkg-query", 'case "$*" in *libgeographic*) ;; *) echo installed ;; esac')
        self.assertRegex(self.launch("build", status=1).stderr,
                         r"install libgeographiclib-dev.*\n.*libgeographic-dev")
        self.add_tool("sudo", '[ "$1" = env ] || shift; exec "$@"')
        for name in ("libgeographiclib-dev", "libgeographic-dev"):
            self.add_tool("apt-cache", f'[ "$2" = {name} ] && echo "Package: $2"')
            self.assertIn(f"sudo apt-get install {name}", self.launch("build", status=1).stderr)
        self.add_tool("apt-get", 'case "$*" in *" libgeographic-dev"*) ;; *) exit 100 ;; esac')
        self.assertIn("installing", self.launch("build").stderr)

    def test_geographiclib_under_its_former_name_is_not_installed_again(self):
        self.add_tool("dpkg-query", 'for name; do case $name in '
                      '--*|libgeographiclib-dev) ;; *) echo installed ;; esac; done')
        self.assertNotIn("libgeographic", self.launch("build").stderr)

    def test_programs_are_found_however_the_version_is_written(self):
        for version in ("3.46.1", "3.48.10", "3-dev", "3.48.rc1", "3.48-RC2", "ns-3.45.rc1"):
            with self.subTest(version):
                self.environment["NS3_DIR"] = str(self.make_ns3(version))
                self.assertIn("first checkout in", self.launch("run", "relay-lifetime").stdout)

    def test_a_wrong_tree_and_a_failed_build_are_named(self):
        (self.checkout / "program.sh").unlink()
        self.assertIn("program.sh", self.launch("build", status=1).stderr)
        self.environment["NS3_DIR"] = str(self.tools)
        self.assertIn("NS3_DIR", self.launch("build", status=1).stderr)


class ReleaseChoiceTest(StandInTest):
    def setUp(self):
        super().setUp()
        self.environment.update(NS3_DIR="", NS3_URL="", CXX="",
                                PYTHONPATH=str(self.checkout / "utils"))
        self.site = self.folder / "releases"
        self.site.mkdir()
        for version in ("3.45", "3.46.1", "3.47", "3.48"):
            self.pack(version, self.site / f"ns-{version}.tar.bz2")
        self.set_system()

    def pack(self, version, archive):
        with tarfile.open(archive, "w:bz2") as tar:
            tar.add(self.make_ns3(version), f"ns-{version}")

    def set_system(self, python="3.11.2", cmake="3.25.1", **macros):
        self.python = python
        self.add_tool("cmake", f'[ "$1" = --version ] && exec echo cmake version {cmake}\n'
                      f'exec "{shutil.which("cmake")}" "$@"')
        self.add_tool("c++", "\n".join(f"echo '#define __{name}__ {value}'"
                                       for name, value in {"GNUC": 12, **macros}.items()))

    def launch(self, *arguments, status=0):
        return self.execute(sys.executable, "-c", DISGUISED_LAUNCHER, self.python,
                            self.site.as_uri(), *arguments, env=self.environment, status=status)

    def build_quietly(self):
        """Returns the release that was used."""
        self.assertNotIn("warning", self.launch("build").stderr)
        return (Path(self.launch("where").stdout.strip()) / "VERSION").read_text().strip()

    def forget_trees(self):
        shutil.rmtree(Path(self.environment["XDG_CACHE_HOME"]) / "relay-placement" / "trees")

    def test_the_fallback_is_the_newest_release_that_suits(self):
        for system, release in [
                ({"python": "3.14.0", "cmake": "4.1.0", "GNUC": 15}, "3.48"),
                ({"python": "3.10.12", "cmake": "3.22.1", "GNUC": 11}, "3.47"),
                ({"python": "3.9.6", "clang_major": 16, "apple_build_version": 1}, "3.46.1"),
                ({"clang_major": 16, "GNUC": 4}, "3.45")]:
            with self.subTest(system):
                self.set_system(**system)
                self.assertEqual(self.build_quietly(), release)
                self.forget_trees()

    def test_the_distributions_release_is_taken_only_if_it_suits(self):
        if not Path("/etc/debian_version").exists():
            self.skipTest("needs Debian or a system derived from it")
        self.add_tool("apt-get", APT_GET)
        self.add_tool("apt-cache", "printf 'Version: %s\\n' 3.35+dfsg-1 3.37-2 3.99-1")
        self.pack("3.37", self.folder / "ns3=3.37-2")
        for system, release in [({}, "3.37"), ({"GNUC": 13}, "3.48"), ({"python": "3.14"}, "3.48")]:
            with self.subTest(system):
                self.set_system(**system)
                self.assertEqual(self.build_quietly(), release)
                self.forget_trees()

    def test_a_choice_that_never_worked_is_made_again(self):
        (self.make_ns3("3.48") / "ns3").write_text("exit(1)")
        with tarfile.open(self.site / "ns-3.48.tar.bz2", "w:bz2") as tar:
            tar.add(self.folder / "ns-3.48", "ns-3.48")
        self.assertIn("configuring failed", self.launch("build", status=1).stderr)
        self.set_system(cmake="3.22.1")
        self.assertEqual(self.build_quietly(), "3.47")

    def test_a_mismatch_is_named_and_its_remedy_works(self):
        for version, system, cause in [
                ("3.46", {"python": "3.14.1"}, "predates Python 3.14, and this is 3.14.1"),
                ("3.38", {"GNUC": 14}, "predates GCC 13, and this is 14"),
                ("3.48", {"cmake": "3.22.1"}, "needs CMake 3.25 or later, not 3.22.1"),
                ("3.47", {"python": "3.9.2"}, "needs Python 3.10 or later, not 3.9.2"),
                ("3-dev", {"clang_major": 14}, "needs Clang 17 or later, not 14")]:
            with self.subTest(version):
                self.set_system(**system)
                tree = self.make_ns3(version)
                (tree / "ns3").write_text("exit(1)")
                self.environment["NS3_DIR"] = str(tree)
                last = self.launch("build", status=1).stderr.splitlines()[-1]
                self.assertIn(f"ns-{version} {cause}", last)
                url = re.search(r"unset NS3_DIR and set NS3_URL=(\S+)$", last)[1]
                self.environment.update(NS3_DIR="", NS3_URL=url)
                self.build_quietly()

    def test_a_mismatch_stops_nothing_that_works_and_explains_a_failed_build(self):
        self.set_system(GNUC=13)
        self.environment["NS3_DIR"] = str(self.ns3)
        self.assertIn("warning: ns-3.37 predates GCC 13", self.launch("build").stderr)
        (self.checkout / "program.sh").unlink()
        self.assertIn("cause: ns-3.37 predates GCC 13", self.launch("build", status=1).stderr)

    def test_a_system_that_no_release_suits_is_told_what_to_install(self):
        self.set_system(GNUC=9)
        self.assertRegex(self.launch("build", status=1).stderr, "needs GCC 11 or later.*CXX")
        self.add_tool("g++-11", "echo '#define __GNUC__ 11'")
        self.environment["CXX"] = "g++-11"
        self.assertEqual(self.build_quietly(), "3.48")


class RequirementsTest(ProgramTest):
    def configure(self, *definitions, folder="relay-placement", status=1):
        module = Path(tempfile.mkdtemp(dir=self.folder)) / folder
        module.mkdir()
        (module / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.10)\nproject(Check C CXX)\n"
            f'include("{CHECKOUT}/utils/requirements.cmake")\n')
        done = self.execute("cmake", "-S", module, "-B", module / "build", *definitions,
                            status=status)
        return " ".join(done.stderr.split())

    def test_what_is_wrong_is_named(self):
        self.assertEqual(self.configure("-DNS3_VER=3.37", status=0), "")
        self.assertIn("does not support ns-3.36.1", self.configure("-DNS3_VER=3.36.1"))
        self.assertIn("untested on ns-3-dev", self.configure("-DNS3_VER=3-dev", status=0))
        self.assertIn("Rename contrib/relay-main to contrib/relay-placement",
                      self.configure("-DNS3_VER=3.37", folder="relay-main"))
        self.assertIn("libgsl-dev",
                      self.configure("-DNS3_VER=3.37", "-DCMAKE_DISABLE_FIND_PACKAGE_GSL=ON"))

    def test_a_release_candidate_is_accepted(self):
        self.assertEqual(self.configure("-DNS3_VER=ns-3.45.rc1", status=0), "")

    def test_eigen_is_accepted_from_3_3_on(self):
        (self.folder / "Eigen3Config.cmake").write_text(
            "add_library(Eigen3::Eigen INTERFACE IMPORTED)\n")
        for version, status in (("5.0.0", 0), ("3.2.10", 1)):
            # Like Eigen's own, this refuses a request for another major version.
            (self.folder / "Eigen3ConfigVersion.cmake").write_text(
                f"set(PACKAGE_VERSION {version})\n"
                f"if(PACKAGE_FIND_VERSION_MAJOR EQUAL {version[0]})\n"
                "set(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()\n")
            errors = self.configure("-DNS3_VER=3.37", f"-DEigen3_DIR={self.folder}",
                                    "-DCMAKE_IGNORE_PATH=/usr/share/eigen3/cmake", status=status)
            self.assertEqual("Eigen 3.3 or later" in errors, bool(status))
