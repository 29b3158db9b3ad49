# SPDX-License-Identifier: GPL-2.0-or-later
"""Full disks, what earlier and killed runs leave behind, and what is printed on the way."""

import fcntl
import os
import resource
import signal
import subprocess

from programs import ProgramTest, snapshot

QUICK = ["--site=site.csv", "--simulate=false", "--output=out"]


class OutputTest(ProgramTest):
    def run_with_room(self, room, *flags, on_full=signal.SIG_IGN):
        """No file may grow past so many bytes, as on a disk that is then full."""
        def limit():
            signal.signal(signal.SIGXFSZ, on_full)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

        return subprocess.run([os.environ["RELAY_LIFETIME"], *flags], cwd=self.folder, text=True,
                              preexec_fn=limit, restore_signals=False, capture_output=True)

    def test_a_capture_that_is_cut_short_is_an_error(self):
        for how in ("--until=first-death", "--batteryScale=0.5"):
            flags = ["--site=site.csv", "--relays=12", "--pcap=air", "--output=out", how]
            self.lifetime(*flags)
            largest = max(path.stat().st_size for path in self.folder.glob("air*.pcap"))
            before = snapshot(self.folder / "out")
            for room in (largest // 2, largest - 1):
                done = self.run_with_room(room, *flags)
                self.assertEqual(done.returncode, 2, done.stderr)
                self.assertRegex(done.stderr, r"air-\d+-0.pcap: the capture is cut short")
            self.assertEqual(snapshot(self.folder / "out"), before)

    def test_lost_standard_output_is_an_error(self):
        with open(self.folder / "site.csv") as unwritable:
            done = subprocess.run([os.environ["RELAY_LIFETIME"], *QUICK], cwd=self.folder,
                                  stdout=unwritable, stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("standard output", done.stderr)

    def test_earlier_plans_are_named_and_kept(self):
        self.assertNotIn("earlier", self.lifetime(*QUICK, "--strategy=all").stdout)
        self.lifetime(*QUICK, "--output=out/mine")
        before = snapshot(self.folder / "out")
        text = self.lifetime(*QUICK).stdout
        self.assertRegex(text, "earlier run, in 'connectivity-only', .*'max-lifetime'\\. ")
        after = snapshot(self.folder / "out")
        self.assertEqual({name for name in before if after[name] != before[name]},
                         {"summary.json", "report.html"})

    def test_drafts_of_killed_runs_are_removed(self):
        killed = self.run_with_room(2000, *QUICK, "--strategy=all", on_full=signal.SIG_DFL)
        self.assertEqual(killed.returncode, -signal.SIGXFSZ)
        out = self.folder / "out"
        dead = next(out.rglob(".*")).name.split("-")[1]
        kept = [f".relay-{os.getpid()}-0.tmp", f".relay-{dead}-99.tmp", f".notes.{dead}.new"]
        for name in kept + [f".summary.json.{dead}.new"]:
            (out / name).write_text("text")
        with open(out / kept[1]) as of_another_host:
            fcntl.flock(of_another_host, fcntl.LOCK_EX)
            self.lifetime(*QUICK)
        self.assertEqual({path.name for path in out.rglob(".*")}, set(kept))

        (out / "runs").mkdir()
        (out / "runs" / kept[1]).write_text("text")
        self.sweep(*QUICK, "--strategy=max-lifetime")
        self.assertEqual(list((out / "runs").glob(".*")), [])

    def test_inputs_are_described_once_in_a_long_run(self):
        command = [os.environ["RELAY_LIFETIME"], "--site=site.csv", "--battery=1e6", "--output=out",
                   "--maxEvents=1e8"]
        for errors in (subprocess.STDOUT, subprocess.PIPE):
            done = subprocess.run(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=errors,
                                  text=True, check=True)
            self.assertEqual(done.stdout.count("site.csv: 2 sources"), 1)
            self.assertNotIn("site.csv", done.stderr or "")

    def test_a_table_that_is_too_wide_is_said_to_be(self):
        for separator in ",;\t":
            for columns, status in ((2000, 0), (2001, 2)):
                extra = [f"c{i}" for i in range(columns - 3)]
                rows = [["name", "x", "y", *extra], ["a", "0", "0", *extra],
                        ["b", "90", "0", *extra]]
                (self.folder / "site.csv").write_text(
                    "A title\n" + "".join(separator.join(row) + "\n" for row in rows))
                done = self.lifetime(*QUICK, "--sink=a", "--rate=1", status=status)
            self.assertIn("site.csv:2: the row has more than the limit of 2000 columns",
                          done.stderr)
