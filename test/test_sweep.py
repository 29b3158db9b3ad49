# SPDX-License-Identifier: GPL-2.0-or-later
"""relay-sweep: its rows and statistics, and what it does when things go wrong."""

import os
import re
import shlex
import shutil
import signal
import statistics
import subprocess
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

from programs import SITE, STRATEGIES, ProgramTest, read_csv, snapshot

SMALL = ["--sources=2,3", "--topologies=3", "--strategy=direct-connection,full-traffic-aware"]
# Each run takes long enough to be caught under way.
SLOW = ["--sources=2", "--topologies=5", "--strategy=direct-connection", "--simulate=true",
        "--jobs=1"]


class SweepTest(ProgramTest):
    def rows(self, output="out"):
        return read_csv(self.folder / output / "results.csv")

    def stored(self, output="out"):
        return sorted((self.folder / output / "runs").glob("[!.]*.csv"))


class RowsTest(SweepTest):
    def test_a_row_is_the_run_of_relay_lifetime(self):
        flags = ["--sources=3", "--batteryScale=0.05", "--simulate=true"]
        self.sweep(*flags, "--RngRun=4", "--topologies=2", "--output=out")
        rows = self.rows()
        self.assertEqual([(row["RngRun"], row["strategy"]) for row in rows],
                         [(run, strategy) for run in "45" for strategy in STRATEGIES])
        self.lifetime(*flags, "--RngRun=5", "--output=one")
        alone, row = self.summary("one"), rows[-1]
        for model in ("numerical", "predicted", "simulated"):
            self.assertEqual(float(row[f"{model}Lifetime"]), alone[model]["lifetime"])
        self.assertEqual(float(row["numericalLifetimeRatio"]),
                         float(row["numericalLifetime"]) / float(rows[5]["numericalLifetime"]))
        # Two strategies that share the shortest tree show that they saw one topology.
        self.assertEqual(rows[1]["treeLength"], rows[2]["treeLength"])
        self.assertNotEqual(rows[1]["treeLength"], rows[6]["treeLength"])

    def test_the_gap_of_a_plain_chain_is_its_acknowledgements(self):
        (self.folder / "one.csv").write_text("role,x,y,rate\nsink,0,0,\nsource,400,0,0.1\n")
        self.sweep("--site=one.csv", "--relays=4", "--strategy=direct-connection", "--topologies=1",
                   "--simulate=true", "--output=out")
        row, = self.rows()
        # 11 bytes of acknowledgement go back for each 117 of data, over an equal hop.
        self.assertAlmostEqual(float(row["gapAcknowledgements"]), 11 / 128, delta=0.005)
        self.assertAlmostEqual(float(row["gapOther"]), 0, delta=0.005)

    def test_summary_has_mean_deviation_and_interval(self):
        self.sweep(*SMALL, "--output=out")
        values = [float(row["numericalLifetime"]) for row in self.rows()
                  if (row["sources"], row["strategy"]) == ("3", "full-traffic-aware")]
        line, = (row for row in read_csv(self.folder / "out/summary.csv")
                 if (row["sources"], row["strategy"], row["figure"])
                 == ("3", "full-traffic-aware", "numericalLifetime"))
        mean, deviation = statistics.mean(values), statistics.stdev(values)
        margin = 4.302653 * deviation / 3**0.5  # Student's t for two degrees of freedom
        for column, expected in [("runs", 3), ("mean", mean), ("sd", deviation),
                                 ("ci95Low", mean - margin), ("ci95High", mean + margin)]:
            self.assertAlmostEqual(float(line[column]), expected, delta=1e-6 * mean)

    def test_any_parameter_takes_a_list_or_a_range(self):
        self.sweep("--site=site.csv", "--sink=0,0|100,50", "--lossRate=0.1:0.3:0.1,0.30",
                   "--strategy=direct-connection", "--topologies=1", "--output=out")
        self.assertEqual([(row["lossRate"], row["sink"]) for row in self.rows()],
                         [(loss, sink) for loss in ("0.1", "0.2", "0.3")
                          for sink in ("0,0", "100,50")])

    def test_bad_flags_exit_2_before_any_run(self):
        for flag in ["--sources=5,x", "--sources=9:5", "--sources=1:9:0", "--strategy=all,best",
                     "--RngRun=1:1e9", "--topologies=0", "--jobs=-1", "--shard=0/2", "--shard=3/2",
                     "--shard=1", "--preset=papr", "--site=none.csv", "--threads=1,2", "--merge"]:
            with self.subTest(flag):
                self.sweep(flag, "--output=out", status=2)
        self.assertFalse((self.folder / "out").exists())

    def test_sem_can_pass_every_flag_and_finds_the_files(self):
        flags = self.flags_as_sem_passes_them(os.environ["RELAY_SWEEP"])
        flags.update(sources=2.0, topologies=2.0, RngRun=3)
        (self.folder / "out").mkdir()
        self.sweep(*(f"--{name}={value}" for name, value in flags.items()), cwd=self.folder / "out")
        self.assertEqual(len(self.rows()), 2 * len(STRATEGIES))


class TroubleTest(SweepTest):
    def start(self, *flags):
        sweep = subprocess.Popen([os.environ["RELAY_SWEEP"], *flags], cwd=self.folder,
                                 stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(sweep.wait)
        self.addCleanup(sweep.kill)
        return sweep

    def wait_for(self, condition):
        deadline = time.monotonic() + 120
        while not (value := condition()):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.001)
        return value

    def test_a_killed_sweep_resumes_and_repeats_nothing(self):
        sweep = self.start(*SLOW, "--output=out")
        self.wait_for(self.stored)
        sweep.kill()
        sweep.wait()
        kept = {path: path.stat().st_ino for path in self.stored()}
        self.assertLess(len(kept), 5)
        self.assertIn(f"{5 - len(kept)} to do", self.sweep(*SLOW, "--output=out").stdout)
        self.assertEqual({path: path.stat().st_ino for path in kept}, kept)
        self.sweep(*SLOW, "--jobs=2", "--output=whole")
        self.assertEqual(self.rows(), self.rows("whole"))

    @unittest.skipUnless(Path("/proc/self/stat").exists(), "needs /proc to find the run's process")
    def test_a_run_that_dies_is_reported_and_tried_again(self):
        sweep = self.start(*SLOW, "--output=out")

        def find_child():
            for stat in Path("/proc").glob("[0-9]*/stat"):
                try:
                    state, parent = stat.read_text().rpartition(")")[2].split()[:2]
                except OSError:
                    continue
                if int(parent) == sweep.pid and state == "R":
                    return int(stat.parent.name)

        os.kill(self.wait_for(find_child), signal.SIGKILL)
        self.assertEqual(sweep.wait(), 1)
        self.assertEqual(sorted(row["status"] for row in self.rows()), ["done"] * 4 + ["failed"])
        self.assertIn("1 to do", self.sweep(*SLOW, "--output=out").stdout)

    def test_a_failed_run_does_not_end_the_sweep(self):
        done = self.sweep("--site=site.csv", "--relays=2,12", "--topologies=1",
                          "--strategy=direct-connection", "--output=out", status=1)
        failed, finished = self.rows()
        self.assertEqual((failed["status"], finished["status"]), ("failed", "done"))
        self.assertIn("relays", failed["error"])
        self.assertIn(failed["error"], done.stderr)

    def test_runs_with_other_parameters_or_input_are_never_mixed_in(self):
        flags = ["--site=site.csv", "--topologies=1", "--strategy=direct-connection",
                 "--output=out"]

        def predicted(*more, to_do):
            self.assertIn(f"{to_do} to do", self.sweep(*flags, *more).stdout)
            row, = self.rows()
            return float(row["predictedLifetime"])

        first = predicted("--relays=12", to_do=1)
        self.assertLess(predicted("--relays=12", "--lossRate=0.2", to_do=1), first)
        self.assertEqual(predicted("--relays=12.0", "--lossRate=0", to_do=0), first)
        predicted("--relays=12", "--ns3::LrWpanMac::PanId=5", to_do=1)
        (self.folder / "site.csv").write_text(SITE.replace("900", "950"))
        self.assertLess(predicted("--relays=12", to_do=1), first)

    def test_damaged_runs_are_made_again(self):
        self.sweep(*SMALL, "--output=out")
        rows = self.rows()
        cut, empty, swapped, other = self.stored()[:4]
        cut.write_bytes(cut.read_bytes()[:-40])
        empty.write_bytes(b"")
        shutil.copy(other, swapped)
        self.assertIn("3 to do", self.sweep(*SMALL, "--output=out").stdout)
        self.assertEqual(self.rows(), rows)

    def test_runs_of_another_release_open_but_are_not_added_to(self):
        self.sweep(*SMALL, "--output=out")
        version = self.rows()[0]["version"]
        for path in self.stored():
            path.write_text(path.read_text().replace(version, "0.9 on ns-3.37"))
        self.sweep(*SMALL, "--merge", "--output=out")
        self.assertEqual({row["version"] for row in self.rows()}, {"0.9 on ns-3.37"})
        before = snapshot(self.folder / "out")
        done = self.sweep(*SMALL, "--topologies=4", "--output=out", status=2)
        self.assertRegex(done.stderr, "0.9 on ns-3.37.*--merge=true, or choose another --output")
        self.assertEqual(snapshot(self.folder / "out"), before)
        self.sweep(*SMALL, "--topologies=4", "--merge=true", "--output=out", status=1)
        self.assertEqual([row["status"] for row in self.rows()].count("done"), 12)
        self.sweep(*SMALL, "--topologies=4", "--output=other")

        path = self.stored()[0]
        path.write_text(path.read_text().replace("formatVersion,1", "formatVersion,2"))
        self.assertIn("newer release", self.sweep(*SMALL, "--output=out", status=2).stderr)

    def test_merge_names_the_runs_of_a_missing_shard(self):
        for shard in ("1/3", "3/3"):
            self.sweep(*SMALL, f"--shard={shard}", "--output=out")
        done = self.sweep(*SMALL, "--merge=true", "--output=out", status=1)
        missing = [row for row in self.rows() if row["status"] == "missing"]
        self.assertEqual(len(missing), 4)
        for row in missing:
            self.assertRegex(done.stderr, f"missing: .*--RngRun={row['RngRun']} .*"
                             f"--sources={row['sources']} --strategy={row['strategy']}")
        self.sweep(*SMALL, "--shard=2/3", "--output=out")
        self.sweep(*SMALL, "--merge=true", "--output=out")
        self.sweep(*SMALL, "--output=whole")
        self.assertEqual(self.rows(), self.rows("whole"))


class AdviceTest(SweepTest):
    """Each message that names a remedy, and then the remedy."""

    QUICK = ["--sources=2", "--topologies=1", "--strategy=direct-connection"]

    def test_a_refusal_ends_when_its_advice_is_followed(self):
        preset = ["--preset=paper", "--simulate=false"]
        for bad, advice, good in [
                (["--topologies=60000", "--lossRate=0,0.1", "--shard=1/2"], "fewer values",
                 ["--lossRate=0,0.1", "--shard=1/2"]),
                (["--threads=1,2"], "give it one value", ["--threads=2"]),
                (["--sources=3:2"], "FROM:TO:STEP", ["--sources=2:3:1"]),
                (["--shard=3"], "as in 3/8", ["--shard=3/8"]),
                (["--preset=papr"], "choose from none", ["--preset=none"]),
                (["--merge", "--shard=1/2"], "leave out --shard", ["--merge"]),
                (["--pcap=frames"], "give --simulate=true",
                 ["--pcap=frames", "--simulate=true", "--batteryScale=0.02"]),
                ([*preset, "--relays=9"], "leave one of them out", ["--relays=99"]),
                ([*preset, "--alpha=3,4"], "only --strategy and --sources may be lists",
                 [*preset, "--alpha=3"])]:
            with self.subTest(bad):
                self.assertIn(advice, self.sweep(*self.QUICK, *bad, "--output=out",
                                                 status=2).stderr)
                self.sweep(*self.QUICK, *good, "--output=out")

    def test_a_flag_without_effect_is_named_with_what_gives_it_one(self):
        site = ["--site=site.csv", "--strategy=direct-connection", "--topologies=2"]
        simulate = ["--simulate=true", "--batteryScale=0.02"]
        preset = [*self.QUICK, "--preset=paper", "--simulate=false"]
        for flags, warning, remedy in [
                ([*self.QUICK, "--traffic=poisson"], "--traffic has no effect", simulate),
                (site, "every topology of a site from a file is the same", ["--topologies=1"]),
                (site, "give --simulate=true", simulate),
                ([*site, *simulate, "--merge", "--jobs=2"], "--jobs has no effect",
                 ["--jobs=auto"]),
                ([*preset, "--sources=10"], "give --sources=10:10", ["--sources=10:10"])]:
            with self.subTest(warning):
                self.assertIn(warning, self.sweep(*flags, "--output=out").stderr)
                said = self.sweep(*flags, *remedy, "--output=out").stderr
                self.assertEqual(re.sub(r"sweeping: .*\n", "", said), "")
        self.assertEqual([row["sources"] for row in self.rows() if row["part"] == "sources"],
                         ["10"])

    def test_a_swept_parameter_that_changes_nothing_is_named(self):
        done = self.sweep(*self.QUICK, "--timeLimit=5,9", "--lossRate=0,0.1", "--output=out")
        self.assertEqual(re.findall(r"Every value of (\S+) gave the same", done.stdout),
                         ["--timeLimit"])

    def test_the_merge_that_a_shard_advises_finds_its_runs(self):
        fresh = self.folder / "out"
        fresh.mkdir()
        for shard in ("1/2", "2/2"):
            done = self.sweep(*SMALL, f"--shard={shard}", cwd=fresh)
        (fresh / "shards.log").write_text(done.stdout)
        self.assertIn("the same flags, --output and input files",
                      self.sweep(*SMALL, "--merge", cwd=fresh, status=2).stderr)
        advice = re.search("run this with (.*) in place of --shard", done.stdout)[1]
        self.sweep(*SMALL, *shlex.split(advice), cwd=fresh)
        self.assertEqual(len(self.rows()), 12)

    def test_a_sweep_in_a_fresh_folder_resumes_there(self):
        (self.folder / "out").mkdir()
        for to_do in (1, 0):
            self.assertIn(f"{to_do} to do", self.sweep(*self.QUICK, cwd=self.folder / "out").stdout)

    def test_runs_of_two_releases_need_another_folder(self):
        self.sweep(*SMALL, "--output=out")
        path = self.stored()[0]
        path.write_text(path.read_text().replace(self.rows()[0]["version"], "0.9 on ns-3.37"))
        for more in ("--merge=true", "--merge=false"):
            self.assertIn("in another --output",
                          self.sweep(*SMALL, more, "--output=out", status=2).stderr)
        self.sweep(*SMALL, "--output=other")


@unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
class PlotsTest(SweepTest):
    def text_of(self, plot):
        return "".join(ElementTree.parse(self.folder / "out/plots" / plot).getroot().itertext())

    def test_names_stay_text_in_plots_page_and_rows(self):
        names = ["=1+1.csv", "<script>a_b&\"`touch made`\" 5%d@x.csv"]
        for name in names:
            (self.folder / name).write_text(SITE)
        # First along the x axis, then in the key.
        for more in ("--relays=12", "--relays=12:14"):
            self.sweep("--site=" + "|".join(names), more, "--topologies=1",
                       "--strategy=direct-connection", "--output=out")
            for name in names:
                self.assertIn(name, self.text_of("numericalLifetime.svg"))
        self.assertEqual(list(self.folder.rglob("made")), [])
        self.assertNotIn("<script>a_b", (self.folder / "out/report.html").read_text())
        self.assertEqual(self.rows()[0]["site"], "'=1+1.csv")

    def test_without_gnuplot_the_results_are_written_all_the_same(self):
        done = self.sweep(*SMALL, "--output=out", env={**os.environ, "PATH": str(self.folder)})
        self.assertIn("gnuplot is missing", done.stdout)
        self.assertEqual(len(self.rows()), 12)
        self.assertNotIn("gnuplot", self.sweep(*SMALL, "--output=out").stdout)
        self.assertIn("<img", (self.folder / "out/report.html").read_text())

    def test_the_preset_makes_every_figure(self):
        self.sweep("--preset=paper", "--sources=2,3", "--topologies=2", "--batteryScale=0.1",
                   "--strategy=direct-connection,connectivity-only", "--output=out")
        for number in [*range(7, 14), 18, 19, 20]:
            text = self.text_of(f"fig{number:02}.svg")
            self.assertIn("connectivity-only", text)
            self.assertEqual("extrapolated from 10% of the battery" in text, number >= 18)
        self.assertIn("whole battery", self.text_of("simulated-against-computed.svg"))
        self.assertTrue(self.text_of("fig06-connectivity-only.svg"))
        whole = [row for row in self.rows() if row["part"] == "whole-battery"]
        self.assertEqual([row["extrapolated"] for row in whole], ["false"] * 4)
        claims = {row["measure"]: row for row in read_csv(self.folder / "out/claims.csv")}
        ratios = [float(row["simulatedLifetime"]) / float(row["predictedLifetime"])
                  for row in whole]
        self.assertAlmostEqual(
            float(claims["simulated (whole battery) / predicted lifetime"]["mean"]),
            statistics.mean(ratios), delta=0.005)
