# SPDX-License-Identifier: GPL-2.0-or-later
"""The first lines say whether the network works, on the terminal, the page and in a sweep."""

import html
import math
import re
from statistics import NormalDist

from programs import ProgramTest, read_csv

TWO = "role,name,x,y\nsink,hut,0,0\nsource,far,350,0\nsource,near,0,100\n"
ON_EARTH = "role,name,lat,lon\nsink,hut,46.5471,8.0338\nsource,stake,46.5512,8.0321\n"
NRF = ["--site=two.csv", "--rate=10s", "--radio=nrf52840", "--effort=0.1", "--maxEvents=1000000"]
WEIGHTS = ["failure", "risk", "caveat", "warning", "remark"]


class FindingTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "two.csv").write_text(TWO)
        (self.folder / "earth.csv").write_text(ON_EARTH)

    def get_heading(self):
        page = (self.folder / "out/report.html").read_text()
        return html.unescape(re.search(r"<h1>(.*?)</h1>", page)[1])

    def answer(self, *flags):
        """The first line. Every run's page, notes and findings must agree with its terminal."""
        self.text = self.lifetime(*flags, "--output=out").stdout
        self.result = self.summary("out")
        self.assertEqual(self.get_heading(), self.text.splitlines()[0])
        self.assertEqual(re.findall(r"(?m)^Note: (.*)", self.text), self.result["notes"])
        weights = [WEIGHTS.index(finding["weight"]) for finding in self.result["findings"]]
        self.assertEqual((sorted(weights), len(weights)), (weights, len(self.result["notes"])))
        self.kinds = [finding["kind"] for finding in self.result["findings"]]
        return self.text.splitlines()[0]


class HeadlineTest(FindingTest):
    def test_a_source_that_is_cut_off_comes_first(self):
        self.assertRegex(self.answer(*NRF, "--relays=3"), "^With 1 relay .*first battery to die.$")
        self.assertAlmostEqual(self.result["simulated"]["deliveredShare"], 1)
        rows = {row["name"]: row for row in read_csv(self.folder / "out/deployment.csv")}
        own = rows["far"]["next"]
        for victim in (own, rows[own]["next"]):
            first = self.answer(*NRF, "--relays=3", f"--killRelay={victim}", "--killTime=60")
            self.assertRegex(first, "^The network does not work: source 'far' is cut off, and 50")
            self.assertEqual(self.result["simulated"]["cutOffSources"], ["far"])
            self.assertIn(f"'{victim}' is killed", self.result["notes"][0])
            self.assertNotIn("congestion", self.kinds)

    def test_the_share_counts_the_time_before_a_kill(self):
        flags = ["--site=two.csv", "--rate=1", "--relays=5"]
        self.answer(*flags)
        rows = {row["name"]: row for row in read_csv(self.folder / "out/deployment.csv")}
        for how in ("--until=first-death", "--batteryScale=0.1"):
            self.answer(*flags, how, f"--killRelay={rows['far']['next']}", "--killTime=300")
            run = self.result["simulated"]
            self.assertAlmostEqual(run["deliveredShare"], 0.5 + 150 / run["lifetime"], delta=0.01)
            self.assertEqual(run["cutOffSources"], ["far"])

    def test_a_kill_that_is_survived_is_no_failure(self):
        flags = ["--site=two.csv", "--rate=1", "--relays=12", "--survive=1"]
        self.answer(*flags)
        rows = {row["name"]: row for row in read_csv(self.folder / "out/deployment.csv")}
        victim = rows[rows["far"]["next"]]["next"]
        self.assertRegex(self.answer(*flags, f"--killRelay={victim}", "--killTime=60"), "^With ")

    def test_overload(self):
        flags = ["--site=two.csv", "--rate=300", "--maxEvents=1000000"]
        self.assertRegex(self.answer(*flags), "^The network does not work: .* are delivered")
        run = self.result["simulated"]
        self.assertAlmostEqual(run["deliveredShare"], run["delivered"] / run["generated"],
                               delta=0.1)
        self.assertRegex(self.answer(*flags, "--simulate=false"),
                         "^The network may not work: sink 'hut' gets more")

    def test_frames_that_meet_end_to_end_do_not_crash_the_phy(self):
        self.assertRegex(self.answer("--sources=3", "--rate=300", "--strategy=direct-connection",
                                     "--maxEvents=1000000"), "^The network does not work")

    def test_a_low_chance(self):
        for sigma in (3, 8):
            first = self.answer(*NRF, "--relays=3", f"--shadowing={sigma}", "--simulate=false")
            chance = math.prod(NormalDist(0, sigma).cdf(float(row["margin"])) for row in
                               read_csv(self.folder / "out/deployment.csv") if row["margin"])
            self.assertEqual(chance < 0.9, sigma == 8)
            warning = "The network may not work: the chance that every source gets through is"
            self.assertEqual(first.startswith(f"{warning} {chance:.1%}."), sigma == 8, first)

    def test_caveats(self):
        first = self.answer(*NRF, "--targetLifetime=12y", "--simulate=false")
        years = self.result["cautious"]["lifetime"] / 365.25 / 86400
        self.assertIn(f"The cautious lifetime, {years:.3g} years, is short of the target of 12",
                      first)
        self.assertNotIn("target", self.answer(*NRF, "--targetLifetime=1y", "--simulate=false"))
        self.assertIn("That is short of the target of 24 h.", self.answer(
            "--site=site.csv", "--loadModel=paper", "--targetLifetime=1d", "--simulate=false"))
        self.assertIn("shelf life", self.answer(*NRF, "--rate=1h", "--relays=3",
                                                "--simulate=false"))
        self.assertGreater(self.result["predicted"]["lifetime"], 20 * 365.25 * 86400)

    def test_scatter_is_mentioned_once_on_earth(self):
        for flags, count in ((["--site=earth.csv"], 1), (["--site=two.csv"], 0),
                             (["--site=earth.csv", "--shadowing=2"], 0)):
            self.answer(*flags, "--rate=1", "--simulate=false")
            self.assertEqual(self.text.count("links scatter"), count, flags)

    def test_a_lost_start_is_not_blamed_on_the_clock(self):
        first = self.answer("--site=two.csv", "--rate=10s", "--lossRate=0.99",
                            "--until=first-death", "--maxEvents=1000000")
        self.assertRegex(first, "^The network does not work")
        self.assertIn("the start message did not get through with 99.0% of frames lost", self.text)
        self.assertNotIn("clock", self.text)

    def test_the_greatest_rate_is_not_refused(self):
        for radio in ("cc2420", "paper"):
            self.assertRegex(self.answer("--site=two.csv", "--rate=1e6", f"--radio={radio}",
                                         "--maxEvents=1e7"), "^The network does not work")
        self.assertIn("given up at 2 times the work allowed", self.text)


class SweepTest(FindingTest):
    FLAGS = ["--site=two.csv", "--rate=3,300", "--strategy=max-lifetime", "--output=out"]

    def test_a_broken_network_is_in_no_ratio(self):
        flags = [*self.FLAGS, "--simulate=true", "--topologies=2", "--maxEvents=1000000"]
        for is_of_an_earlier_release in (False, True):
            text = " ".join(self.sweep(*flags).stdout.split())
            self.assertRegex(self.get_heading(), "^The network does not work in 2 of 4 runs")
            self.assertIn(self.get_heading(), text)
            self.assertRegex(text, r"In 2 runs \(rate=300\), .*% of the packets are delivered")
            self.assertNotIn("times as long", text)
            self.assertEqual({(row["pairs"], row["leftOut"], row["ratio"]) for row in
                              read_csv(self.folder / "out/comparison.csv")}, {("0", "2", "")})
            for path in [] if is_of_an_earlier_release else (self.folder / "out/runs").iterdir():
                path.write_text(re.sub(r"(?m)^(findings|deliveredShare|cutOffSources),.*\n", "",
                                       path.read_text()))

    def test_a_risk_leads_without_a_simulation(self):
        self.assertIn("(rate=300), a sink gets more traffic", self.sweep(*self.FLAGS).stdout)
        self.assertRegex(self.get_heading(), "^The network may not work in 1 of 2 runs")

    def test_a_given_deployment_has_no_strategy(self):
        self.lifetime("--site=site.csv", "--simulate=false", "--output=plan")
        for flags in ([], ["--lossRate=0,0.1"]):
            text = self.sweep("--deployment=plan/deployment.csv", *flags, "--output=out").stdout
            shown = [self.folder / "out/report.html", *(self.folder / "out/plots").iterdir()]
            self.assertNotIn("max-lifetime", text + "".join(path.read_text() for path in shown))
            self.assertEqual({row["strategy"] for row in read_csv(self.folder / "out/results.csv")},
                             {"max-lifetime"})
