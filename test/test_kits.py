# SPDX-License-Identifier: GPL-2.0-or-later
"""Kits as people list them, the bill of materials, and plans that carry their equipment."""

import html
import unittest
import xml.etree.ElementTree as tree

from programs import CHECKOUT, ProgramTest, read_csv

QUICK = ["--site=site.csv", "--kits=kits.csv", "--effort=0.1", "--output=plan"]
PLAN = [*QUICK, "--simulate=false", "--targetLifetime=10s"]
STATIONS = """\
role,name,latitude,longitude,rate
sink,base,46.5,8,
source,near,46.512,8,0.05
source,far,46.5255,8,0.05
"""
NAMES = ["=1+1", '<img src=x onerror="alert(1)">&$[name]']


class KitsTest(ProgramTest):
    def plan(self, table, *flags, status=0):
        (self.folder / "kits.csv").write_text(table)
        return self.lifetime(*flags, status=status)

    def relays(self, output="plan"):
        rows = read_csv(self.folder / output / "deployment.csv")
        return [row for row in rows if row["role"] == "relay"]


class ReadingTest(KitsTest):
    def test_prices_as_people_write_them(self):
        for table, price, currency in (
                ("name;price\nk;1 200,50 €\n", 1200.5, "€"),
                ("name;price\nk;1.200,50 EUR\n", 1200.5, "EUR"),
                ("name,price\nk,$120\n", 120, "$"),
                ('name,price\nk,"$1,200"\n', 1200, "$"),
                ('name,price\nk,"£1,200.50"\n', 1200.5, "£"),
                ("name;price\nk;CHF 1'200.-\n", 1200, "CHF"),
                ("Our kits\nKit,Unit price (EUR),remark\nk,12.5,cheap\n", 12.5, "EUR"),
                ("name;price\nk;1.200\ndear;1.300,50 €\nsame;2000 eur\n", 1200, "€"),
                ("name,price\nk,0\n", 0, "")):
            with self.subTest(table):
                self.plan(table, *PLAN)
                summary = self.summary("plan")
                self.assertAlmostEqual(summary["price"], price * summary["relays"])
                self.assertAlmostEqual(summary["extraPrice"], price * summary["extraRelays"])
                self.assertEqual(summary["currency"], currency)

    def test_units_in_cells_and_headings(self):
        for table in ("name,price,antennaGain,supply,harvest\nk,1,3 dBi,1 Wh,2 mW\n",
                      "name;price;gain (dBd);battery (mWh);harvest [µW]\nk;1;0,85;1000;2000\n",
                      "name,price,antennaGain,supply,harvest\nk,1,3,1000 mAh@1V,0.048 Wh/day\n"):
            with self.subTest(table):
                self.plan(table, *PLAN)
                relay = self.relays()[0]
                for column, value in (("antennaGain", 3), ("supply", 3600), ("harvest", 2e-3)):
                    self.assertAlmostEqual(float(relay[column].split()[0]), value)

    def test_faults_are_named_with_their_line(self):
        head = "name,price,antennaHeight,supply,harvest\na,1 €,,,\n"
        for row, words in (("b,,,,", "'b' has no price"), ("b,-5,,,", "negative"),
                           ("b,-$5,,,", "negative"), ("b,5,-2,,", "above the ground"),
                           ("b,5,,-1 J,", "negative"), ("b,5,,,-1 mW", "negative"),
                           ("a,5,,,", "'a' is used twice"), ("b,5,,,2", "no unit"),
                           ("b,5,,,2 MW", "not a mean power"), ("b,5,,2500,", "with its unit"),
                           ("b,5,,solar,", "column harvest"), ("b,$5,,,", "are mixed"),
                           ("b,1.2k,,,", "not a price"), ("b,5-6,,,", "not a price"),
                           ("b,1.200,,,", "ambiguous"), (",5,,,", "needs a name"),
                           ("Total,5,,,", "totals")):
            with self.subTest(row):
                done = self.plan(head + row + "\n", *PLAN, status=2)
                self.assertRegex(done.stderr, "kits.csv:3: .*" + words)
        self.assertIn("'name' and 'price'", self.plan("name,mast\na,2\n", *PLAN, status=2).stderr)

    def test_a_budget_in_money(self):
        table = "name,price,supply\nsmall,10 €,0.1 J\nlarge,15 €,1 J\n"
        self.plan(table, *QUICK, "--simulate=false", "--maxPrice=1 000 EUR")
        self.assertTrue(985 < self.summary("plan")["price"] <= 1000)
        for flag, words in (("--maxPrice=$1000", "are mixed"), ("--maxPrice=-1", "negative"),
                            ("--maxPrice=25", "Give --maxPrice=40 or more")):
            self.assertIn(words, self.plan(table, *QUICK, flag, status=2).stderr)
        self.assertIn("--kits", self.lifetime("--maxPrice=5", status=2).stderr)

    def test_a_candidate_adds_its_price_only_to_a_kit(self):
        poles = self.folder / "poles.csv"
        poles.write_text("name,x,y,price\nroof,450,150,70 €\nwall,450,140,5 €\nfree,450,-150,\n")
        flags = ["--candidates=poles.csv", "--targetLifetime=1s"]
        self.plan("name,price\nk,10\n", *PLAN, *flags)
        self.assertEqual({relay["name"] for relay in self.relays()} - {"r1", "r2"},
                         {"wall", "free"})
        self.assertEqual((self.folder / "plan/bill.csv").read_text().splitlines()[1:],
                         ["k,4,10,40,€", "(places),1,,5,€", "total,4,,45,€"])
        self.assertIn("are mixed", self.plan("name,price\nk,$1\n", *PLAN, *flags, status=2).stderr)
        without = ["--site=site.csv", "--simulate=false", "--output=plan", *flags]
        self.assertIn("prices were ignored", self.lifetime(*without).stdout)
        self.assertFalse((self.folder / "plan/bill.csv").exists())
        poles.write_text(poles.read_text().replace("70 €", "ask"))
        self.lifetime(*without)
        self.assertRegex(self.plan("name,price\nk,1\n", *PLAN, *flags, status=2).stderr,
                         "poles.csv:2: 'ask' is not a price")


class OutputTest(KitsTest):
    def plan_stations(self):
        (self.folder / "site.csv").write_text(STATIONS)
        self.write_rows("kits.csv", [
            {"name": NAMES[0], "price": "100 €", "antennaGain": "", "supply": "", "harvest": ""},
            {"name": NAMES[1], "price": "130.25 €", "antennaGain": 1, "supply": "1 kJ",
             "harvest": "2 mW"}])
        return self.lifetime(*QUICK, "--simulate=false", "--radio=cc1312", "--targetLifetime=5y")

    def test_a_plan_reads_back_from_every_format_without_its_kits(self):
        self.plan_stations()
        planned = self.summary("plan")
        self.assertEqual([(line["kit"], line["count"]) for line in planned["bill"]],
                         [(NAMES[0], 1), (NAMES[1], 1)])
        self.assertEqual((planned["price"], planned["extraPrice"]), (230.25, 30.25))
        for ending in ("csv", "geojson", "kml", "gpx"):
            with self.subTest(ending):
                self.lifetime(f"--deployment=plan/deployment.{ending}", "--simulate=false",
                              "--output=back")
                back = self.summary("back")
                for key in ("price", "currency", "bill"):
                    self.assertEqual(back[key], planned[key])
                for part, key in (("predicted", "lifetime"), ("panels", "darkDays")):
                    self.assertAlmostEqual(back[part][key] / planned[part][key], 1, places=6)

    def test_a_name_stays_text(self):
        self.plan_stations()
        plan = self.folder / "plan"
        self.assertEqual([row["kit"] for row in read_csv(plan / "bill.csv")],
                         ["'" + NAMES[0], NAMES[1], "total"])
        for name in ("report.html", "map.svg", "deployment.kml", "deployment.gpx"):
            text = (plan / name).read_text()
            self.assertNotIn("<img", text, name)
            self.assertIn(NAMES[1][:15], html.unescape(text), name)
            if name != "report.html":
                tree.fromstring(text)
        balloons = [node.text for node in tree.parse(plan / "deployment.kml").iter()
                    if node.tag.endswith("description")]
        self.assertFalse([text for text in balloons if "<img" in text or "$[" in text])

    def test_dark_days_are_required_of_a_plan_and_checked_of_a_given_one(self):
        self.plan_stations()
        days = self.summary("plan")["panels"]["darkDays"]
        self.assertAlmostEqual(max(float(row["darkDays"] or 0) for row in self.relays()), days, 4)
        longer = f"--darkDays={days * 1.5}"
        done = self.lifetime("--deployment=plan/deployment.csv", "--simulate=false", longer,
                             "--output=back")
        self.assertIn("Without sun, 'r1' would not last", done.stdout.splitlines()[0])
        done = self.plan("name,price,supply,harvest\nk,1,10 J,1 W\n", *QUICK, "--radio=cc1312",
                         "--targetLifetime=5y", status=2)
        self.assertIn("14 days without sun", done.stderr)

    def test_built_relays_keep_their_kits_and_are_not_on_the_bill(self):
        self.plan_stations()
        (self.folder / "site.csv").write_text(STATIONS + "source,new,46.5,8.01,0.05\n")
        self.lifetime(*QUICK, "--simulate=false", "--keep=plan/deployment.csv", "--output=second")
        self.assertEqual(self.summary("second")["price"], 100)
        for before, after in zip(self.relays(), self.relays("second")):
            for column in ("name", "kit", "supply", "harvest", "antennaGain"):
                self.assertEqual(after[column], before[column])

    def test_a_plan_of_an_earlier_release_may_have_a_harvest_of_its_own(self):
        self.lifetime("--site=site.csv", "--simulate=false", "--effort=0.1", "--output=plan")
        self.write_rows("own.csv", [{**row, "harvest": "September"}
                                    for row in read_csv(self.folder / "plan/deployment.csv")])
        done = self.lifetime("--deployment=own.csv", "--simulate=false", "--output=back")
        self.assertIn("passed over", done.stdout)
        self.assertEqual(self.summary("back")["predicted"], self.summary("plan")["predicted"])

    def test_masts_stand_on_the_ground_and_a_sites_own_mast_stays(self):
        scenarios = CHECKOUT / "scenarios"
        ground = [f"--terrain={scenarios}/hills.asc", "--simulate=false"]
        self.plan("name,price,antennaHeight\npole,100,1.5\nmast,101,12\n", *QUICK, *ground,
                  f"--site={scenarios}/hills.csv", f"--candidates={scenarios}/hills-poles.csv",
                  "--radio=cc1312", "--rate=1/h", "--targetLifetime=1y")
        rows = {row["name"]: row for row in read_csv(self.folder / "plan/deployment.csv")}
        own = rows[rows["weather mast"]["next"]]
        self.assertEqual((own["kit"], own["antennaHeight"]), ("pole", "6"))
        for source in ("quarry", "tarn", "landslide"):
            relay = rows[rows[source]["next"]]
            self.assertEqual(relay["antennaHeight"], {"pole": "1.5", "mast": "12"}[relay["kit"]])
            self.assertEqual(relay["z"], rows[source]["z"])
        self.lifetime("--deployment=plan/deployment.csv", *ground, "--output=back")
        self.assertEqual(self.summary("back")["predicted"], self.summary("plan")["predicted"])

    def test_the_law_counts_a_kits_antenna(self):
        (self.folder / "site.csv").write_text(STATIONS)
        flags = [*PLAN, "--radio=cc1312"]
        self.assertNotIn("legal limit", self.plan("name,price\nk,1\n", *flags).stdout)
        (self.folder / "site.csv").write_text(STATIONS.replace("46.5255", "46.56"))
        self.assertIn("antenna of 8 dBi the legal limit",
                      self.plan("name,price,antennaGain\nk,1,8\n", *flags).stdout)


if __name__ == "__main__":
    unittest.main()
