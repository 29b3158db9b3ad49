# SPDX-License-Identifier: GPL-2.0-or-later
"""A required chance, safe ground and the second visit, from the flags to the files."""

import math
import re
import unittest
from statistics import NormalDist

from programs import CHECKOUT, ProgramTest, read_csv

QUICK = ["--effort=0.1", "--simulate=false"]
RADIO = ["--radio=cc1312", "--rate=10min"]
STATIONS = """\
role,name,latitude,longitude
sink,hut,46.5471,8.0338
source,=tarn<b>,46.5612,8.0521
source,moraine,46.5388,8.0662
"""
HILLS = [f"--site={CHECKOUT}/scenarios/hills.csv", f"--terrain={CHECKOUT}/scenarios/hills.asc",
         *RADIO, "--targetLifetime=5y", "--effort=0.02", "--simulate=false"]
SETTINGS = ["name", "next", "txPowerDbm", "backup", "backupPowerDbm", "ackPowerDbm", "chance"]


class BuildingTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "site.csv").write_text(STATIONS)

    def plan(self, output, *flags):
        return self.lifetime(*flags, *QUICK, f"--output={output}").stdout

    def first(self, *flags):
        return self.plan("first", "--site=site.csv", *RADIO, "--targetLifetime=5y", *flags)

    def relays(self, output, columns=SETTINGS):
        return sorted([row.get(column) or "" for column in columns] for row in
                      read_csv(self.folder / output / "deployment.csv") if row["role"] == "relay")

    def refusal(self, *flags):
        said = self.lifetime(*flags, *QUICK, status=2).stderr
        (message,) = re.findall(r"(?m)^relay-lifetime: .*", said)
        return message


class ChanceTest(BuildingTest):
    def test_the_answer_says_what_its_chance_assumes(self):
        said = self.first("--chance=95%", "--backups=false")
        margins = [float(margin) for (margin,) in self.relays("first", ["margin"])]
        plain, worse = (math.prod(NormalDist(excess, 8).cdf(margin) for margin in margins)
                        for excess in (0, 8))
        self.assertGreaterEqual(plain, 0.95)
        self.assertIn(f"Its chance of {plain:.1%} assumes 8 dB of shadowing and no excess loss; "
                      f"with 8 dB of excess it is {worse:.1%}.", said.splitlines()[0])
        self.assertIn("scatter was taken as 8 dB", said)
        self.assertEqual(self.summary("first")["parameters"]["shadowing"], 8)
        said = self.first("--chance=95%", "--excessLoss=0", "--shadowing=6")
        self.assertRegex(said.splitlines()[0], r"Its chance is 9[5-9]\.\d%\.")
        self.assertNotIn("was taken as", said)

    def test_the_prices_are_a_table_a_plot_and_a_file(self):
        said = self.first("--chance=90%")
        prices = read_csv(self.folder / "first/chances.csv")
        self.assertEqual([row["chance"] for row in prices], ["0.5", "0.8", "0.9", "0.95", "0.99"])
        self.assertEqual(int(prices[2]["relays"]), self.summary("first")["relays"])
        self.assertRegex(said, "Relays needed +" + " +".join(row["relays"] for row in prices))
        self.assertIn('aria-label="Chance (%)"', (self.folder / "first/report.html").read_text())
        self.first()
        self.assertFalse((self.folder / "first/chances.csv").exists())

    def test_a_stored_plan_has_the_same_powers_and_chance(self):
        for radio in (RADIO, ["--radio=first-order", "--rate=1/h", "--battery=100kJ"]):
            self.plan("first", "--site=site.csv", *radio, "--targetLifetime=1y", "--chance=95%",
                      "--shadowing=7")
            self.plan("again", "--deployment=first/deployment.csv")
            self.assertEqual(self.relays("again"), self.relays("first"))
            self.assertEqual(*(self.summary(name)["shadowing"]["planChance"]
                               for name in ("again", "first")))
        said = self.plan("again", "--deployment=first/deployment.csv", "--chance=99.9%")
        self.assertTrue(said.startswith("The network may not work"), said)

    def test_backups_for_survival_raise_the_chance(self):
        self.first("--shadowing=8", "--survive=1")
        rows = read_csv(self.folder / "first/deployment.csv")
        self.write_rows("bare.csv", [{**row, "backup": ""} for row in rows])
        self.plan("bare", "--deployment=bare.csv", "--shadowing=8")
        self.assertGreater(*(self.summary(name)["shadowing"]["planChance"]
                             for name in ("first", "bare")))

    def test_a_cautious_target_is_met_by_the_cautious_lifetime(self):
        flags = ["--site=site.csv", "--radio=cc1312", "--rate=1min", "--targetLifetime=5y"]
        years = []
        for model in ("protocol", "cautious"):
            self.plan("out", *flags, f"--loadModel={model}")
            years.append(self.summary("out")["cautious"]["lifetime"] / 31557600)
        self.assertTrue(years[0] < 5 <= years[1], years)
        flags[-1] = "--targetLifetime=30y"
        message = self.refusal(*flags, "--loadModel=cautious")
        self.assertIn("lasts 30 years", message)
        self.plan("out", *flags[:-1], re.search(r"--targetLifetime=[\w.]+", message)[0],
                  "--loadModel=cautious")

    def test_bad_flags(self):
        for flags, words in [
            (["--chance=0"], "above 0 and below 100%"),
            (["--chance=100%"], "above 0 and below 100%"),
            (["--chance=95"], "such as 95%"),
            (["--chance=95%", "--shadowing=0"], "needs a --shadowing above 0"),
            (["--maxSlope=30"], "--terrain"),
            (["--maxSlope=0"], "above 0 and at most 90"),
            (["--keep=a.csv", "--deployment=a.csv"], "leave one of them out"),
            (["--keep=site.csv"], "this is not a deployment"),
        ]:
            with self.subTest(flags):
                self.assertIn(words, self.refusal(*flags))

    def test_slopes_are_listed_named_and_kept_to(self):
        rows = (CHECKOUT / "scenarios/hills.asc").read_text().splitlines()
        heading = [row for row in rows if row[0].isalpha()]
        (self.folder / "alps.asc").write_text("\n".join(heading + [
            " ".join(str(4 * float(cell)) for cell in row.split()) for row in rows[len(heading):]]))
        flags = [*HILLS[:1], "--terrain=alps.asc", *HILLS[2:], "--output=out"]
        self.lifetime(*flags)
        slopes = {name: float(slope) for name, slope in self.relays("out", ["name", "slope"])}
        (steep,) = (each["nodes"] for each in self.summary("out")["findings"]
                    if each["kind"] == "steep-ground")
        self.assertCountEqual(steep, [name for name, slope in slopes.items() if slope > 35])
        self.assertIn("Slope (°)", (self.folder / "out/report.html").read_text())
        self.lifetime(*flags, "--maxSlope=20")
        rows = read_csv(self.folder / "out/deployment.csv")
        hosts = {row["next"] for row in rows if row["role"] == "source"}
        self.assertLessEqual(max(float(row["slope"]) for row in rows
                                 if row["role"] == "relay" and row["name"] not in hosts), 20)


class KeepTest(BuildingTest):
    PLACES = ["name", "latitude", "longitude"]

    def test_every_format_is_kept_as_it_is(self):
        self.first("--chance=95%")
        for form in ("csv", "geojson", "kml", "gpx"):
            for site in ([], ["--site=site.csv", *RADIO]):
                with self.subTest(form=form, site=site):
                    said = self.plan("out", f"--keep=first/deployment.{form}", "--chance=95%",
                                     "--targetLifetime=5y", *site)
                    self.assertIn("Install no relay, and change none", said)
                    columns = self.PLACES + SETTINGS[1:-1]
                    self.assertEqual(self.relays("out", columns), self.relays("first", columns))

    def test_the_plans_of_every_release_are_kept(self):
        paths = [path for path in CHECKOUT.glob("test/released/*/plans/*/deployment.*")
                 if path.parent.name != "ground"]
        self.assertGreater(len(paths), 6)
        for path in paths:
            with self.subTest(path):
                radio = path.parents[2] / "radio.txt"
                self.plan("out", f"--keep={path}",
                          *[f"--radio={radio}"] * (path.parent.name == "degrees"))
                self.assertEqual(self.summary("out")["kept"],
                                 {"relays": self.summary("out")["relays"], "install": [],
                                  "change": []})

    def test_a_new_sensor_and_a_deleted_relay(self):
        self.first()
        rows = read_csv(self.folder / "first/deployment.csv")
        gone = rows.pop()["name"]
        behind = {row["name"] for row in rows if row["next"] == gone}
        self.write_rows("built.csv", rows)
        (self.folder / "site.csv").write_text(STATIONS + "source,far,46.52,8.10\n")
        said = self.plan("out", "--site=site.csv", *RADIO, "--keep=built.csv")
        before = [row for row in self.relays("first", self.PLACES + ["x", "y"]) if row[0] != gone]
        after = self.relays("out", self.PLACES + ["x", "y"])
        self.assertEqual([row for row in after if row in before], before)
        added = {row[0] for row in after if row not in before}
        self.assertNotIn(gone, added)
        tasks = read_csv(self.folder / "out/changes.csv")
        self.assertEqual({row["name"] for row in tasks if row["action"] == "install"}, added)
        self.assertEqual({row["name"] for row in tasks if row["setting"] == "next"} - added, behind)
        for name in added:
            self.assertRegex(said, f"Install +'{name}' at latitude")

    def test_names_stay_text(self):
        self.first()
        text = (self.folder / "first/deployment.csv").read_text()
        (self.folder / "built.csv").write_text(re.sub(r"\br1\b", "=1+<i>", text))
        self.plan("out", "--keep=built.csv", "--chance=99%")
        self.assertIn("change,'=1+<i>,", (self.folder / "out/changes.csv").read_text())
        self.assertNotIn("1+<i>", (self.folder / "out/report.html").read_text())

    def test_a_file_of_another_site_is_refused(self):
        self.first()
        for site, words in [(STATIONS.replace("46.5", "46.6"), "the plan of another site"),
                            ("role,name,x,y\nsink,a,0,0\nsource,b,9,9\n", "of another site")]:
            (self.folder / "other.csv").write_text(site)
            self.assertIn(words, self.refusal("--site=other.csv", *RADIO,
                                              "--keep=first/deployment.csv"))
        self.assertIn("is an input", self.refusal("--keep=first/deployment.csv", "--output=first"))


if __name__ == "__main__":
    unittest.main()
