# SPDX-License-Identifier: GPL-2.0-or-later
"""Each remedy that a refusal or a note of relay-lifetime names works when it is followed."""

import json
import re

from programs import SITE, ProgramTest, read_csv

NEAR = "role,name,x,y\nsink,base,0,0\nsource,elm,150,0\nsource,oak,20,-90\n"
CC2420 = ["--site=near.csv", "--rate=1/min", "--radio=cc2420"]
WALLED = ["--keepOut=wall.json", "--allowed=land.json"]


class AdviceTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "near.csv").write_text(NEAR)

    def plan(self, *flags, status=0):
        done = self.lifetime("--simulate=false", "--effort=0.1", "--output=out", *flags,
                             status=status)
        return done.stderr if status else done.stdout

    def follow(self, flags, expected):
        """Each flag with a value in the refusal is one remedy. Returns the refusal."""
        refusal = self.plan(*flags, status=2)
        remedies = re.findall(r"--\w+=[\w.%+-]*[\w%]", refusal)
        self.assertEqual([remedy[2:].split("=")[0] for remedy in remedies], expected, refusal)
        for remedy in remedies:
            with self.subTest(flags=flags, remedy=remedy):
                self.plan(*flags, remedy)
        return refusal

    def write_wall(self, west, east):
        """With WALLED, there is no way round it."""
        def make_box(left, right, reach):
            return [[left, -reach], [right, -reach], [right, reach], [left, reach], [left, -reach]]

        (self.folder / "land.json").write_text(json.dumps(
            {"type": "Polygon", "coordinates": [make_box(-200, 200, 100)]}))
        ring, far = make_box(west, east, 200), make_box(190, 195, 5)
        features = [{"type": "Feature", "properties": {"name": name},
                     "geometry": {"type": "Polygon", "coordinates": [corners]}}
                    for name, corners in (("far lake", far), ("estate", ring))]
        (self.folder / "wall.json").write_text(
            json.dumps({"type": "FeatureCollection", "features": features}))

    def test_a_target_that_idle_power_prevents(self):
        for strategy in ("max-lifetime", "direct-connection"):
            refusal = self.follow([*CC2420, "--targetLifetime=2y", f"--strategy={strategy}"],
                                  ["targetLifetime", "battery", "dutyCycle"])
            self.assertNotIn("rates", refusal)
        # Sleep alone empties the battery in 14 years.
        self.follow([*CC2420, "--targetLifetime=20y"], ["targetLifetime", "battery"])

    def test_a_target_that_traffic_prevents(self):
        self.write_wall(40, 140)
        for radio in (["--radio=first-order"], ["--radio=first-order", *WALLED], WALLED):
            flags = ["--site=near.csv", "--targetLifetime=1d", *radio]
            refusal = self.follow([*flags, "--rate=1"], ["targetLifetime", "battery"])
            share = float(re.search(r"rates of ([\d.e-]+)%", refusal)[1]) / 100
            self.plan(*flags, f"--rate={share}")

    def test_a_target_that_takes_too_many_relays(self):
        self.follow(["--site=site.csv", "--b=0", "--targetLifetime=1e18y"],
                    ["targetLifetime", "battery"])

    def test_a_source_that_is_cut_off(self):
        self.write_wall(40, 140)
        self.assertIn("'estate'", self.follow([*CC2420, *WALLED], ["fadeMargin"]))
        self.follow([*CC2420, *WALLED, "--radio=paper", "--maxRange=70"], ["maxRange"])
        self.follow([*CC2420, *WALLED, "--radio=paper", "--maxRange=70", "--survive=1"],
                    ["maxRange"])
        short = [*CC2420, *WALLED, "--maxRange=30"]
        self.plan(*short, *re.search(r"(--fadeMargin=\S+) and (--maxRange=\S+)",
                                     self.plan(*short, status=2)).groups())
        self.write_wall(40, 90)
        self.follow([*CC2420, *WALLED, "--maxRange=30"], ["maxRange"])
        self.write_wall(-150, 149)
        refusal = self.follow([*CC2420, *WALLED, "--sink=-160,0"], [])
        self.assertIn("add a sink on the source's side", refusal)
        self.plan(*CC2420, *WALLED, "--sink=-160,0;160,0;20,-80")

    def test_a_budget_that_is_too_small(self):
        for strategy in ("max-lifetime", "connectivity-only", "direct-connection"):
            self.follow([*CC2420, "--relays=2", f"--strategy={strategy}"], ["relays"])

    def test_a_budget_that_is_too_large_to_simulate(self):
        flags = ["--site=site.csv", "--strategy=direct-connection", "--simulate=true",
                 "--batteryScale=0.01"]
        self.assertIn("give fewer --relays", " ".join(self.plan(*flags, "--relays=40000").split()))
        self.plan(*flags, "--relays=40")
        self.assertGreater(self.summary("out")["simulated"]["delivered"], 0)

    def test_a_strategy_that_cannot_take_the_site(self):
        self.write_wall(60, 70)
        for flags in (["--keepOut=wall.json"], ["--survive=1"]):
            self.follow([*CC2420, "--strategy=full-traffic-aware", *flags], ["strategy"])
        self.follow(["--sources=101", "--strategy=full-traffic-aware"], ["strategy"])

    def test_a_default_budget_past_the_limit(self):
        (self.folder / "fast.csv").write_text(SITE.replace("0.6", "1e6").replace("900,", "9e5,")
                                              + "source,c,9e5,0,1e6\n" * 12)
        flags = ["--site=fast.csv", "--alpha=3", "--strategy=direct-connection"]
        self.assertIn("give --relays", self.plan(*flags, status=2))
        self.plan(*flags, "--relays=30000")

    def test_a_given_plan_that_does_not_do(self):
        self.plan("--site=site.csv", "--relays=12", "--output=made")
        plan = "--deployment=made/deployment.csv"
        self.assertIn("Plan the site again", self.plan(plan, "--survive=1", status=2))
        self.plan("--site=made/deployment.csv", "--survive=1")
        self.assertIn("radio that the plan was made for",
                      self.plan(plan, "--radio=cc2420", "--alpha=3", status=2))
        self.assertIn("leave out --site", self.plan(plan, "--site=near.csv", "--rate=1", status=2))
        self.plan(plan)

        (self.folder / "feet.csv").write_text(
            "# in feet\nrole,name,x,y,rate,next\nsink,k,0,0,,\nsource,s,9,0,1,r\nrelay,r,9,0,,k\n")
        flags = ["--deployment=feet.csv", "--units=ft"]
        self.assertIn("Leave out --site", self.plan(*flags, "--site=site.csv", status=2))
        self.plan(*flags)

    def test_flags_that_contradict_each_other(self):
        """Each refusal begins with the flag to leave out."""
        self.plan("--site=site.csv", "--output=made")
        for flags in (["--site=site.csv", "--sources=4"], ["--units=km"], ["--sink=1,2"],
                      ["--relays=200", "--targetLifetime=1h"], ["--killTime=5"], ["--pcap=air"],
                      ["--deployment=made/deployment.csv", "--relays=9"],
                      ["--radio=cc2420", "--b=1e-9", "--sources=1"]):
            named = self.plan(*flags, status=2).split()[1]
            self.plan(*(flag for flag in flags if flag.split("=")[0] != named))

    def test_a_relay_to_kill_is_offered_by_name(self):
        flags = ["--site=site.csv", "--simulate=true", "--batteryScale=0.01"]
        name = re.search(r"such as '(\w+)'", self.plan(*flags, "--killRelay=x", status=2))[1]
        self.plan(*flags, f"--killRelay={name}")

    def test_notes_on_what_would_lengthen_the_life(self):
        said = self.plan(*CC2420, "--access=csma")
        before = self.summary("out")["predicted"]["lifetime"]
        self.assertNotIn("cannot carry", self.plan(*CC2420, "--access=csma",
                                                   re.search(r"--dutyCycle=\S+%", said)[0]))
        self.assertGreater(self.summary("out")["predicted"]["lifetime"], 5 * before)

        self.assertIn("More would make it last longer", self.plan(*CC2420, "--survive=1"))
        summary = self.summary("out")
        self.plan(*CC2420, "--survive=1", f"--relays={3 * summary['relays']}")
        self.assertGreater(self.summary("out")["predicted"]["lifetime"],
                           summary["predicted"]["lifetime"])

    def test_a_note_on_an_overloaded_sink(self):
        flags = ["--site=near.csv", "--relays=12"]
        note = re.search(r"at most about (\d+): lower the rates or add a sink",
                         self.plan(*flags, "--rate=40"))
        self.assertNotIn("carries at most", self.plan(*flags, f"--rate={0.49 * int(note[1])}"))
        self.assertNotIn("carries at most", self.plan(*flags, "--rate=40", "--sink=0,0;150,50"))
        self.assertEqual(sum(row["role"] == "sink"
                             for row in read_csv(self.folder / "out/deployment.csv")), 2)
