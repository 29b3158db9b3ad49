# SPDX-License-Identifier: GPL-2.0-or-later
"""relay-links, on generated ground. Losses follow cc1312: 31.2 dB + 25 log10 of the metres."""

import json
import math
import os
import re
import unittest

from programs import ProgramTest, read_csv
from test_terrain import make_grid

BUDGET = 14 + 107


def law(metres):
    return 31.2 + 25 * math.log10(metres)


def make_obstacles(*boxes):
    """Each box is its left, bottom, right and top, and then its properties."""
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties,
         "geometry": {"type": "Polygon", "coordinates": [[[a, b], [c, b], [c, d], [a, d], [a, b]]]}}
        for a, b, c, d, properties in boxes]})


class LinksTest(ProgramTest):
    def write(self, name, text):
        (self.folder / name).write_text(text)

    def links(self, *flags, status=0):
        self.done = self.execute(os.environ["RELAY_LINKS"], "--radio=cc1312", "--output=out",
                                 *flags, status=status)
        return read_csv(self.folder / "out/links.csv") if status == 0 else self.done.stderr

    def assert_figures(self, row, delta=0.01, **figures):
        for name, figure in figures.items():
            self.assertAlmostEqual(float(row[name]), figure, delta=delta, msg=name)


class PredictionTest(LinksTest):
    def test_each_row_gets_its_figures_in_order_however_long_the_link(self):
        self.write("l.csv", "fromX,fromY,toX,toY\n0,0,40000,0\n0,0,600,800\n0,0,40000,0\n")
        far, near, again = self.links("--links=l.csv", "--shadowing=6", "--excessLoss=5dB")
        margin = BUDGET - law(1000) - 5
        self.assert_figures(near, distance=1000, predictedLossDb=law(1000) + 5, sigmaDb=6,
                            boundLossDb=law(1000) + 5 + 1.645 * 6, margin=margin)
        self.assert_figures(near, 1e-5, chance=(1 + math.erf(margin / 6 / 2 ** 0.5)) / 2)
        self.assert_figures(far, margin=BUDGET - law(40000) - 5)
        self.assertEqual(far, again)
        certain = self.links("--links=l.csv", "--shadowing=0")
        self.assertEqual([float(row["chance"]) for row in certain], [0, 1, 0])

    def test_one_link_as_flags(self):
        # A hundredth of a degree of latitude is 1111.3 m at 45 degrees.
        for flags, metres in ((["--from=45.001,9", "--to=45.011,9"], 1111.3),
                              (["--from=0,0", "--to=30,40"], 50),
                              (["--from=0,0", "--to=300,400", "--units=ft"], 152.4),
                              (["--from=a", "--to=b", "--site=site.csv"], 600)):
            with self.subTest(flags):
                self.assert_figures(self.links(*flags)[0], 0.1, distance=metres, sigmaDb=8)

    def test_each_flag_takes_the_default_that_its_help_shows(self):
        flags = self.flags_as_sem_passes_them(os.environ["RELAY_LINKS"])
        flags.update({"from": "0,0", "to": "30,40", "output": "out"})
        (row,) = self.links(*(f"--{name}={value}" for name, value in flags.items()))
        self.assert_figures(row, distance=50, sigmaDb=8)

    def test_headings_and_numbers_as_people_write_them(self):
        for table in ("Tx Lat;Tx Lon;Rx Lat;Rx Lon\n45,001;9;45,011;9\n",
                      "Links\nlat_from\tlon_from\tlat_to\tlon_to\n45.001 N\t9 E\t45.011 N\t9 E\n",
                      "from x (km),from y (km),to x (km),to y (km),note\n0,0,0,1.1113,far\n"):
            with self.subTest(table):
                self.write("l.csv", table)
                self.assert_figures(self.links("--links=l.csv")[0], 0.1, distance=1111.3)

    def test_names_need_no_sink_and_no_rates(self):
        self.write("poles.csv", "name,x,y\np,0,0\nq,0,700\n")
        self.write("l.csv", "from,to\nq,p\n")
        for flag in ("--site", "--candidates"):
            self.assert_figures(self.links("--links=l.csv", flag + "=poles.csv")[0], distance=700)

    def test_the_least_masts_do_and_lower_ones_do_not(self):
        self.write("hill.asc", make_grid(lambda x, y: max(0, 20 - abs(x - 1500) / 10)))
        pair = ["--from=1100,1000", "--to=2000,1000", "--terrain=hill.asc"]
        (row,) = self.links(*pair)
        self.assertLess(float(row["margin"]), 10)
        for column, ends in (("leastHeight", ["from", "to"]), ("leastFromHeight", ["from"]),
                             ("leastToHeight", ["to"])):
            for less in (0, 0.1):
                masts = [f"--{end}Height={float(row[column]) - less}" for end in ends]
                self.assertEqual(float(self.links(*pair, *masts)[0]["margin"]) >= 10, less == 0)
        self.assertGreater(float(self.links(*pair, "--chance=95%")[0]["leastHeight"]),
                           float(row["leastHeight"]))

    def test_it_agrees_with_the_planner(self):
        self.write("ridge.asc", make_grid())
        self.write("site.csv", "role,name,x,y\nsink,base,600,1000\nsource,far,2400,1000\n")
        self.write("o.geojson", make_obstacles((500, 0, 700, 2000, {"natural": "wood"}),
                                               (2380, 980, 2420, 1020, {"building": "yes"})))
        ground = ["--terrain=ridge.asc", "--obstacles=o.geojson"]
        self.lifetime("--site=site.csv", "--radio=cc1312", "--rate=1/h", "--targetLifetime=30d",
                      "--effort=0.02", "--simulate=false", "--output=plan", *ground)
        relays = [row for row in read_csv(self.folder / "plan/deployment.csv") if row["margin"]]
        self.write_rows("l.csv", [{"from": row["name"], "to": row["next"]} for row in relays])
        for relay, link in zip(relays, self.links("--links=l.csv", "--keep=plan/deployment.csv",
                                                  *ground), strict=True):
            spare = 14 - float(relay["txPowerDbm"])
            self.assert_figures(link, margin=float(relay["margin"]) + spare)
        for word in ("Wood", "Building"):
            self.assertIn(f">{word}<", (self.folder / "plan/map.svg").read_text())

    def test_the_page_shows_obstacles_and_parts_that_add_up(self):
        self.write("o.geojson", make_obstacles((50, -20, 150, 20, {"kind": "wood", "height": 10}),
                                               (200, -20, 220, 20, {"kind": "building"}),
                                               (290, -20, 310, 20, {"kind": "building"})))
        self.write("l.csv", 'from,to,fromX,fromY,toX,toY\n=1+1,"<script>",0,0,300,0\n')
        (row,) = self.links("--links=l.csv", "--obstacles=o.geojson", "--excessLoss=3")
        self.assertEqual(row["from"], "'=1+1")
        page = (self.folder / "out/links.html").read_text()
        self.assertNotIn("<script>", page)
        for kind, count in (("wood", 1), ("building", 2), ("fresnel", 1)):
            self.assertEqual(page.count(f'class="{kind}"'), count)
        parts = dict(re.findall(r" ([a-z' ]+) ([\d.]+)", re.search(r"It loses \S+ dB:(.*?\d)\. ",
                                                                   page).group(1)))
        self.assertEqual(list(parts), ["distance", "buildings", "walls", "woods", "excess"])
        self.assertAlmostEqual(float(parts["woods"]), 26.5 * (1 - math.exp(-17 / 26.5)), delta=0.05)
        self.assert_figures(row, 0.2, predictedLossDb=sum(map(float, parts.values())))

    def test_bad_input_is_named_and_leaves_earlier_results(self):
        self.write("ridge.asc", make_grid())
        self.links("--from=0,0", "--to=0,100")
        earlier = (self.folder / "out/links.csv").read_bytes()
        for table, flags, words in (
                ("x,y\n1,2\n", [], "fromLatitude"),
                ("fromX,fromY,toX,toY\n9,45,9.01,45\n", [], "look like degrees"),
                ("from,to,fromX,fromY,toX,toY\na,b,0,0,9,9\nTotal,,0,0,9,9\n", [], ":3: .*total"),
                ("from,to\na,b\n", [], "l.csv:2: 'a' is only a name"),
                ("from,to\na,c\n", ["--site=site.csv"], "l.csv:2: no sensor.* 'c'"),
                ("fromX,fromY,toX,toY\n1,2,3,\n", [], "l.csv:2: the end 'to'"),
                ("fromX,fromY,toX,toY,toHeight\n1,2,3,4,-2\n", [], "l.csv:2: 'toHeight'"),
                ("fromX,fromY,toX,toY\n100,100,9000,100\n", ["--terrain=ridge.asc"], "line 2"),
                ("fromX,fromY,toX,toY\n1,2,3,4\n", ["--relays=3"], "no flag '--relays'"),
                ("fromX,fromY,toX,toY\n1,2,3,4\n", ["--from=a"], "leave one out")):
            with self.subTest(words):
                self.write("l.csv", table)
                self.assertRegex(self.links("--links=l.csv", *flags, status=2), words)
        self.assertIn("is an input", self.links("--links=out/links.csv", status=2))
        self.assertEqual((self.folder / "out/links.csv").read_bytes(), earlier)


if __name__ == "__main__":
    unittest.main()
