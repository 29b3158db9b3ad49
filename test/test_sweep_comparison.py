# SPDX-License-Identifier: GPL-2.0-or-later
"""relay-sweep: what it says that it found, against ratios worked out here from its rows."""

import csv
import html
import math
import random
import re
import shutil
import statistics
import unittest
from xml.etree import ElementTree

from programs import ProgramTest, read_csv

DIRECT, FULL = "direct-connection", "full-traffic-aware"
TWO = f"--strategy={DIRECT},{FULL}"
# The 97.5% points of Student's t, by degrees of freedom.
STUDENT = {1: 12.706205, 2: 4.302653, 3: 3.182446, 4: 2.776445, 5: 2.570582}


def expected_ratio(pairs):
    logarithms = [math.log(own / base) for own, base in pairs]
    mean = statistics.mean(logarithms)
    margin = STUDENT[len(pairs) - 1] * statistics.stdev(logarithms) / math.sqrt(len(pairs))
    return math.exp(mean), math.exp(mean - margin), math.exp(mean + margin)


class ComparisonTest(ProgramTest):
    def say(self, *flags, status=0):
        """The terminal's text on one line, once the page is seen to open with the same."""
        text = " ".join(self.sweep(*flags, "--output=out", status=status).stdout.split())
        page = (self.folder / "out/report.html").read_text()
        opening = page[page.index("<h1"):page.index("<h2>Lifetimes")].replace("Findings", "")
        sentences = [part.strip() for part in re.split("<.*?>", opening) if part.strip()]
        self.assertGreaterEqual(len(sentences), 3)
        for sentence in sentences:
            self.assertIn(html.unescape(sentence), text)
        self.assertNotRegex(text, r"\b(nan|inf)\b")
        return text

    def table(self, name, **wanted):
        return [row for row in read_csv(self.folder / "out" / name)
                if wanted.items() <= row.items()]

    def ratio(self, **wanted):
        row, = self.table("comparison.csv", **{"figure": "predictedLifetime", **wanted})
        return row

    def store(self, lifetimes):
        """Give the stored runs other predicted lifetimes, by strategy. None removes a run."""
        for path in (self.folder / "out/runs").glob("*.csv"):
            with open(path, newline="", encoding="utf-8-sig") as file:
                fields = dict(csv.reader(file))
            strategy, run = (re.search(f"--{name}=(\\S+)", fields["command"])[1]
                             for name in ("strategy", "RngRun"))
            fields["predictedLifetime"] = lifetimes[strategy][int(run) - 1]
            with open(path, "w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows(fields.items())
            if fields["predictedLifetime"] is None:
                path.unlink()

    def assert_ratio(self, row, pairs):
        mean, low, high = expected_ratio(pairs)
        self.assertEqual(int(row["pairs"]), len(pairs))
        for column, expected in [("ratio", mean), ("ci95Low", low), ("ci95High", high)]:
            self.assertAlmostEqual(float(row[column]) / expected, 1, delta=1e-5)
        if row["verdict"] == "equal":
            self.assertAlmostEqual(high / low * mean, 1)
        else:
            self.assertEqual(row["verdict"],
                             "higher" if low > 1 else "lower" if high < 1 else "unclear")

    def assert_every_ratio(self, parameters):
        rows = self.table("comparison.csv")
        self.assertTrue(rows)
        for row in rows:
            own = {name: row[name] for name in parameters}
            sides = (self.table("results.csv", **side)
                     for side in (own, {**own, row["compared"]: row["baseline"]}))
            self.assert_ratio(row, [(float(a[row["figure"]]), float(b[row["figure"]]))
                                    for a, b in zip(*sides)])

    def test_strategies_are_compared_within_each_setting(self):
        text = self.say(TWO, "--sources=3,4", "--radio=paper,first-order", "--topologies=4")
        self.assertIn("32 runs of 2 strategies, with 2 values of radio (paper and first-order) and "
                      "2 values of sources (3 and 4), on 4 topologies", text)
        self.assertEqual(len(self.table("comparison.csv", figure="predictedLifetime")), 8)
        self.assert_every_ratio(["radio", "sources", "strategy"])
        row = self.ratio(radio="paper", sources="4", strategy=FULL)
        self.assertIn("{:.3g} {:.3g} to {:.3g} 4".format(
            *(float(row[column]) for column in ("ratio", "ci95Low", "ci95High"))), text)

    def test_one_strategy_is_compared_with_its_first_value(self):
        text = self.say(f"--strategy={DIRECT}", "--sources=2", "--battery=1Wh,2Wh",
                        "--topologies=3")
        self.assert_every_ratio(["battery"])
        self.assertIn("Against battery=1Wh, battery=2Wh lasts longer: 2 times as long", text)

    def test_a_difference_is_claimed_only_where_the_interval_shows_one(self):
        flags = [TWO, "--sources=2", "--topologies=6"]
        self.say(*flags)
        chance = random.Random(1)
        verdicts = set()
        for gain in (0.5, 0.9, 1, 1.1, 1.3, 2):
            base = [chance.lognormvariate(8, 2) for _ in range(6)]
            own = [value * gain * chance.lognormvariate(0, 0.2) for value in base]
            self.store({DIRECT: base, FULL: own})
            text = self.say(*flags, "--merge")
            row = self.ratio(strategy=FULL)
            self.assert_ratio(row, list(zip(own, base)))
            self.assertEqual(re.findall(r"Against \S+, (\S+) lasts longer", text),
                             {"higher": [FULL], "lower": [DIRECT], "unclear": []}[row["verdict"]])
            self.assertEqual("no clear difference" in text, row["verdict"] == "unclear")
            self.assertEqual(re.findall(r"(\S+) lasts longest", text),
                             re.findall(r"(\S+) lasts longer", text))
            verdicts.add(row["verdict"])
        self.assertEqual(verdicts, {"higher", "lower", "unclear"})

    def test_only_finite_lifetimes_that_both_sides_have_are_paired(self):
        flags = [TWO, "--sources=2", "--topologies=6"]
        self.say(*flags)
        self.store({DIRECT: [10, None, 30, 40, 50, 60], FULL: [21, 5, None, "inf", 99, 125]})
        text = self.say(*flags, "--merge", status=1)
        row = self.ratio(strategy=FULL)
        self.assert_ratio(row, [(21, 10), (99, 50), (125, 60)])
        self.assertEqual(row["leftOut"], "1")
        for words in ["3 topologies)", "leaves out 1 pair", "2 are missing", "5 of 6",
                      "(and 1 unlimited)"]:
            self.assertIn(words, text)

        self.store({DIRECT: ["inf"] * 6, FULL: ["inf"] * 6})
        text = self.say(*flags, "--merge", status=1)
        self.assertIn("is unlimited. It has", text)
        self.assertIn("has no ratio", text)
        self.assertEqual(self.ratio(strategy=FULL)["ratio"], "")

    def test_one_topology_shows_no_difference_but_a_site_is_exact(self):
        text = self.say(TWO, "--sources=5", "--topologies=1")
        self.assertIn("too few runs to show a difference", text)
        row = self.ratio(strategy=FULL)
        self.assertEqual((row["ci95Low"], row["verdict"]), ("", "unclear"))

        text = self.say(TWO, "--site=site.csv", "--relays=12")
        direct, full = (float(row["predictedLifetime"]) for row in self.table("results.csv"))
        self.assertIn(f"{FULL} lasts longer: {full / direct:.3g} times as long.", text)

    def test_a_sweep_with_nothing_to_compare_gives_its_lifetime(self):
        text = self.say(f"--strategy={DIRECT}", "--site=site.csv", "--relays=12")
        self.assertRegex(text, rf"The predicted lifetime of {DIRECT} is [\d.]+ \w+\. It has 12 "
                               r"relays \(10 beyond the sources' own\)")
        self.assertEqual(self.table("comparison.csv"), [])
        self.assertIn("No run has finished", self.say(TWO, "--site=site.csv", "--relays=2",
                                                      status=1))

    def test_a_simulated_sweep_is_judged_by_its_simulations(self):
        text = self.say(TWO, "--sources=2", "--topologies=2", "--simulate=true",
                        "--batteryScale=0.02")
        self.assert_every_ratio(["strategy"])
        self.assertRegex(text, r"typical simulated lifetime of \S+ is [\d.]+ \w+ \(extrapolated\)")
        self.assertEqual(self.ratio(strategy=FULL, figure="simulatedLifetime")["extrapolated"],
                         "true")
        self.assertEqual(self.ratio(strategy=FULL)["extrapolated"], "false")

    def test_a_target_lifetime_is_judged_by_relays(self):
        text = self.say(TWO, "--site=site.csv", "--targetLifetime=1d")
        direct, full = (int(row["relaysUsed"]) for row in self.table("results.csv"))
        self.assertIn(f"{FULL} needs fewer relays: {full / direct:.3g} times as many", text)

    def test_extra_relays_host_no_source_and_older_runs_lack_them(self):
        flags = ["--site=site.csv", "--relays=12", f"--strategy={DIRECT}"]
        self.say(*flags)
        self.assertEqual(self.table("results.csv")[0]["extraRelays"], "10")
        path, = (self.folder / "out/runs").glob("*.csv")
        path.write_text(re.sub("extraRelays,.*\n", "", path.read_text()))
        self.assertNotIn("beyond", self.say(*flags, "--merge"))
        self.assertEqual(self.table("results.csv")[0]["extraRelays"], "")

    def test_the_preset_opens_with_its_findings(self):
        text = self.say("--preset=paper", "--simulate=false", "--sources=2,3", "--topologies=2",
                        f"--strategy={DIRECT},connectivity-only")
        self.assertIn("The typical numerical lifetime", text)
        sides = (self.table("results.csv", part="sources", sources="3", strategy=strategy)
                 for strategy in ("connectivity-only", DIRECT))
        self.assert_ratio(
            self.ratio(part="sources", sources="3", baseline=DIRECT, figure="numericalLifetime"),
            [(float(a["numericalLifetime"]), float(b["numericalLifetime"]))
             for a, b in zip(*sides)])

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_counts_have_no_fractional_tick(self):
        def ticks(plot, anchor):
            root = ElementTree.parse(self.folder / "out/plots" / plot).getroot()
            texts = ("".join(group.itertext()).strip() for group in root.iter()
                     if group.get("text-anchor") == anchor)
            return [text for text in texts if re.fullmatch(r"[\d.]+", text)]

        (self.folder / "near.csv").write_text("role,x,y,rate\nsink,0,0,\nsource,400,0,0.1\n")
        # In the last, every run but one fails.
        for flags, status in [(["--sources=3,4"], 0), (["--site=near.csv", "--relays=1:3"], 0),
                              (["--site=site.csv", "--relays=2,12"], 1)]:
            self.say(*flags, "--topologies=1", f"--strategy={DIRECT}", status=status)
            for plot, anchor in [("predictedLifetime.svg", "middle"), ("comparison.svg", "middle"),
                                 ("relaysUsed.svg", "end")]:
                with self.subTest(flags=flags, plot=plot):
                    self.assertRegex(" ".join(ticks(plot, anchor)), r"^\d+( \d+)+$")
