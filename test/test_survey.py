# SPDX-License-Identifier: GPL-2.0-or-later
"""Surveys as people bring them back, and the loop of planning, measuring and mending."""

import math
import unittest

from programs import read_csv
from test_links import LinksTest, law, make_obstacles
from test_terrain import make_grid

PLAN = ["--radio=cc1312", "--rate=1/h", "--targetLifetime=30d", "--effort=0.05", "--output=plan"]
RANGE_TEST = ("time,from,sender name,sender lat,sender long,rx lat,rx long,rx elevation,rx snr,"
              "distance,hop limit,payload")


class ReadingTest(LinksTest):
    def learn(self, table, *flags):
        """The predictions of the link from a to b, and of one of 1 km that was not measured."""
        self.write("s.csv", table)
        self.write("l.csv", "from,to,fromX,fromY,toX,toY\na,b,,,,\n,,0,5000,1000,5000\n")
        return self.links("--links=l.csv", "--site=site.csv", "--survey=s.csv", *flags)

    def test_every_way_to_give_a_loss_of_110_db(self):
        for table, flags in (
                ("from,to,lossDb\na,b,110\n", []),
                ("from,to,rssi,txPower\nb,a,-100,10\n", []),
                ("from,to,rssiDbm\na,b,-96\n", []),
                ("from,to,RSSI (dBm)\na,b,-90 dBm\n", ["--surveyPower=20dBm"]),
                ("from,to,rssiDbm,txPowerDbm,fromGainDbi,toGainDbi\na,b,-91,14,2,3\n", []),
                ("from;to;lossDb;count\na;b;109,5;3\nb;a;111,5;1\nbase;a;;\n", []),
                ("fromX,fromY,toX,toY,lossDb\n900.4,300,900,-300.3,110\n", [])):
            with self.subTest(table):
                same, other = self.learn(table, *flags)
                self.assert_figures(same, predictedLossDb=110, sigmaDb=2)
                self.assert_figures(other, 0.02, predictedLossDb=law(1000) + 110 - law(600))
                self.assertEqual((same["measured"], other["measured"]), ("heard", ""))

    def test_what_cannot_be_true_is_named_and_left_out(self):
        same, _ = self.learn("from,to,rssiDbm,txPowerDbm\na,b,-96,14\na,b,124,14\na,b,-60,14\n"
                             "a,b,-999,14\na,a,-20,14\n")
        self.assert_figures(same, predictedLossDb=110)
        for words in ("wrapped.*: line 3 from 'a' to 'b' .124 dBm", "free space: line 4",
                      "weaker.*: line 5", "one place: line 6"):
            self.assertRegex(self.done.stdout, words)

    def test_a_link_that_was_not_heard_has_no_chance_and_counts(self):
        heard = "from,to,rssiDbm,txPowerDbm\nbase,a,-92,14\nbase,b,-92,14\n"
        before = self.learn(heard)[1]
        lost, after = self.learn(heard + "a,b,lost,14\n")
        self.assertEqual((lost["measured"], float(lost["chance"])), ("lost", 0))
        self.assertLess(float(lost["margin"]), 0)
        self.assertGreater(float(after["predictedLossDb"]), float(before["predictedLossDb"]) + 5)
        self.learn("from,to,rssiDbm\na,b,lost\n")
        self.assertIn("No link of the survey was heard", self.done.stdout)

    def test_a_range_test(self):
        place = "1,A,45.001,9,45.011,9,210"
        for header, rows in (
                (RANGE_TEST + ",rx rssi", [f'{place},6,1111,3,"seq 1",-99',
                                           f'{place},6,1111,3,"seq 2",-101',
                                           f'{place},9,1111,2,"seq 3",-70',
                                           '1,A,0,0,45.011,9,210,6,0,3,"seq 4",-80']),
                (RANGE_TEST, [f'{place},14,1111,0,"seq 1"', f'{place},14,1111,3,<POSITION_APP>'])):
            self.write("s.csv", header + "\n" + "".join(f"10:00:00,{row}\n" for row in rows))
            (row,) = self.links("--from=45.001,9", "--to=45.011,9", "--survey=s.csv",
                                "--surveyPower=22")
            self.assert_figures(row, predictedLossDb=122)
            self.assertIn("only what was heard", self.done.stdout)

    def test_a_survey_that_is_of_no_use_is_refused(self):
        self.write("ridge.asc", make_grid(corner=(0, -1000)))
        for table, words in (
                ("from,to,lossDb\na,b,110\na,r7,100\n", "s.csv:3: no sensor.* 'r7'.*--keep"),
                ("from,to,lossDb\na,b,\n", "no row has a reading"),
                ("from,to,rssiDbm\na,b,124\n", "no reading is usable.*line 2"),
                ("from,to,Loss (%)\na,b,3\n", "needs a column lossDb"),
                ("from,to,lossDb\na,b,weak\n", "s.csv:2: 'lossDb' cannot be 'weak'"),
                ("from,to,lossDb,rssiDbm\na,b,110,lost\n", "s.csv:2: it is lost"),
                ("fromX,fromY,toX,toY,lossDb\n100,0,4000,0,130\n", "s.csv:2: .*no data"),
                ("fromX,fromY,toX,toY,lossDb\n100,0,500000,0,130\n", "s.csv:2: .*km from the site"),
                ("fromLat,fromLon,toLat,toLon,lossDb\n45,9,45.01,9,130\n", "site in metres")):
            with self.subTest(words):
                self.write("s.csv", table)
                self.assertRegex(self.lifetime("--site=site.csv", *PLAN, "--terrain=ridge.asc",
                                               "--survey=s.csv", status=2).stderr, words)


class LoopTest(LinksTest):
    def plan(self, *flags, simulate="false"):
        self.done = self.lifetime("--site=site.csv", *PLAN, f"--simulate={simulate}", *flags)
        return self.summary("plan")

    def fill(self, excess, lost=0):
        """Fill in the form in its place, as on a site that loses so much more."""
        rows = read_csv(self.folder / "plan/survey-form.csv")
        for number, row in enumerate(rows):
            row["rssiDbm"] = "lost" if number < lost else float(row["expectedRssiDbm"]) - excess
        self.write_rows("plan/survey-form.csv", rows)
        return rows

    def test_the_form_comes_back_in_every_kind_of_coordinates(self):
        self.write("ridge.asc", make_grid(corner=(0, -1000)))
        self.write("o.geojson", make_obstacles((400, -200, 450, 200, {"building": "yes"})))
        self.write("degrees.csv", "role,lat,lon,elevation\nsink,45,9,200\nsource,45.03,9.01,900\n")
        self.write("feet.csv", "role,x (ft),y (ft)\nsink,0,0\nsource,9000,0\n")
        for flags in ([], ["--terrain=ridge.asc"], ["--obstacles=o.geojson"],
                      ["--site=degrees.csv"], ["--site=feet.csv"],
                      ["--site=feet.csv", "--crs=EPSG:32632"]):
            with self.subTest(flags):
                self.plan(*flags)
                rows = self.fill(4)
                (self.folder / "plan/survey-form.csv").replace(self.folder / "s.csv")
                survey = self.plan(*flags, "--survey=s.csv")["survey"]
                self.assertEqual(survey["links"], len(rows))
                self.assertAlmostEqual(survey["excessLoss"], 4, delta=0.1)
                self.assertAlmostEqual(survey["shadowing"], math.sqrt(256 / (3 + len(rows))),
                                       delta=0.01)

    def test_plan_measure_and_mend(self):
        self.write("site.csv", "role,name,x,y\nsink,base,0,0\nsource,a,9000,0\nsource,b,0,7000\n")
        self.plan()
        (self.folder / "plan/deployment.csv").replace(self.folder / "built.csv")
        rows = self.fill(3, lost=1)
        self.assertEqual(len(rows), 10)
        form = (self.folder / "plan/survey-form.csv").read_bytes()
        survey = "--survey=plan/survey-form.csv"
        dead = rows[0]["from"], rows[0]["to"]
        self.assertRegex(self.lifetime("--deployment=built.csv", survey, status=2).stderr,
                         f"'{dead[0]}' to '{dead[1]}' .not heard")

        summary = self.plan(survey, "--keep=built.csv", "--chance=90%")
        self.assertGreaterEqual(summary["shadowing"]["planChance"], 0.9)
        self.assertEqual(summary["survey"]["lost"], 1)
        for row in read_csv(self.folder / "plan/deployment.csv"):
            for column in ("next", "backup"):
                self.assertNotEqual({row["name"], row.get(column)}, set(dead))
        self.assertIn('class="lost"', (self.folder / "plan/report.html").read_text())
        measured = [{row["from"], row["to"]} for row in rows]
        for row in read_csv(self.folder / "plan/survey-form-2.csv"):
            self.assertNotIn({row["from"], row["to"]}, measured)

        # Read back, the plan learns the same once, and not twice.
        again = self.lifetime("--deployment=plan/deployment.csv", "--simulate=false", survey,
                              "--output=again")
        self.assertNotIn("other settings", again.stdout)
        self.assertAlmostEqual(self.summary("again")["shadowing"]["planChance"],
                               summary["shadowing"]["planChance"], delta=1e-6)
        self.plan()
        self.lifetime("--sources=2", "--simulate=false", "--output=plan")
        self.assertEqual((self.folder / "plan/survey-form.csv").read_bytes(), form)

    def test_only_a_blank_form_is_replaced_or_cleared(self):
        self.plan()
        self.plan()
        self.assertEqual([path.name for path in self.folder.glob("plan/survey*")],
                         ["survey-form.csv"])
        self.lifetime("--sources=2", "--simulate=false", "--output=plan")
        self.assertEqual(list(self.folder.glob("plan/survey*")), [])

    def test_the_simulator_has_the_measured_losses(self):
        self.write("s.csv", "from,to,lossDb\nbase,a,95\nbase,b,109\n")
        summary = self.plan("--survey=s.csv", "--excessLoss=20", simulate="true")
        self.assertIn("--excessLoss has no effect", self.done.stdout)
        powers = sorted((float(row["txPowerDbm"]), round(float(row["margin"]), 3))
                        for row in read_csv(self.folder / "plan/deployment.csv") if row["margin"])
        self.assertEqual(powers[0], (0, 12))
        self.assertAlmostEqual(summary["simulated"]["lifetime"] / summary["predicted"]["lifetime"],
                               1, delta=0.03)

    def test_a_note_says_that_the_surveyed_links_were_short(self):
        self.write("s.csv", f"fromX,fromY,toX,toY,lossDb\n0,0,100,0,{law(100)}\n")
        self.plan("--survey=s.csv")
        self.assertIn("the longest that was surveyed is 100 m", self.done.stdout)

    def test_the_parameters_of_a_summary_give_the_same_again(self):
        self.write("s.csv", "from,to,lossDb\nbase,a,95\nbase,b,109\n")
        first = self.plan("--survey=s.csv")
        again = self.plan(*(f"--{name}={first['parameters'][name]}"
                            for name in ("survey", "shadowing", "excessLoss")))
        self.assertEqual(again["survey"], first["survey"])


if __name__ == "__main__":
    unittest.main()
