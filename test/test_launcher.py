# SPDX-License-Identifier: GPL-2.0-or-later
"""The launcher, and the checks made when configuring."""

import os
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
program = os.getcwd() + "/build/contrib/relay-placement/examples/ns3.37-relay-lifetime"
open(".lock-ns3_linux_build", "w").write(f"ns3_runnable_programs = [{program!r}]")
"""
PROJECT = """\
cmake_minimum_required(VERSION 3.10)
project(StandIn NONE)
add_custom_target(relay-lifetime ${CMAKE_COMMAND} -E copy
  ${CMAKE_SOURCE_DIR}/contrib/relay-placement/program.sh
  ${CMAKE_SOURCE_DIR}/build/contrib/relay-placement/examples/ns3.37-relay-lifetime)
"""


class RealTreeTest(ProgramTest):
    def test_paths_mean_the_callers_folder_and_the_status_comes_through(self):
        run = [CHECKOUT / "ns3", "run", "--no-build"]
        self.execute(*run, "relay-lifetime", "--", "--site=site.csv", "--simulate=false",
                     "--output=my results")
        self.assertEqual(self.summary("my results")["sources"], 2)
        done = self.execute(*run, "relay-lifetime --site='no such.csv'", status=2)
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, r"\Arelay-lifetime: no such\.csv.*\n\Z")


class SetUpTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.ns3 = self.folder / "ns-3.37"
        self.ns3.mkdir()
        for name, text in {"ns3": SCRIPT, "VERSION": "3.37\n", "CMakeLists.txt": PROJECT}.items():
            (self.ns3 / name).write_text(text)
        cache = tempfile.TemporaryDirectory(prefix="relay-cache-")
        self.addCleanup(cache.cleanup)
        # These stand in for the package tools, so that no test installs or downloads anything.
        self.tools = self.folder / "tools"
        self.tools.mkdir()
        self.add_tool("dpkg-query", "echo installed")
        for name in ("apt-get", "dpkg", "sudo"):
            self.add_tool(name, "exit 100")
        self.environment = {**os.environ, "XDG_CACHE_HOME": cache.name, "USER": "root",
                            "NS3_DIR": str(self.ns3), "NS3_URL": (self.folder / "none").as_uri(),
                            "PATH": f"{self.tools}:{os.environ['PATH']}"}
        self.checkout = self.make_checkout("first checkout")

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

    def test_a_wrong_tree_and_a_failed_build_are_named(self):
        (self.checkout / "program.sh").unlink()
        self.assertIn("program.sh", self.launch("build", status=1).stderr)
        self.environment["NS3_DIR"] = str(self.tools)
        self.assertIn("NS3_DIR", self.launch("build", status=1).stderr)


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
