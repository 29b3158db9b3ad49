# SPDX-License-Identifier: GPL-2.0-or-later
"""Plans on elevation models, from files as users have them. All ground here is generated."""

import array
import math
import re
import shutil
import sys
import unittest

from programs import CHECKOUT, ProgramTest, read_csv

QUICK = ["--radio=cc1312", "--rate=1/h", "--targetLifetime=30d", "--effort=0.02",
         "--simulate=false"]
SITE = "role,name,x,y\nsink,base,600,1000\nsource,far,2400,1000\n"
# The middle of UTM zone 32 is at 9 degrees east, and this northing at 45 degrees north.
EAST, NORTH = 500000, 4982950.4


def ridge(x, y):
    """A slope with a ridge of 200 m along x = 1500, which is a row of cell centres."""
    return 500 + y / 10 + max(0, 200 - abs(x - 1500) / 2)


def make_grid(height=ridge, columns=range(0, 3001, 50), corner=(0, 0), scale=1):
    rows = range(2000, -1, -50)
    return (f"ncols {len(columns)}\nnrows {len(rows)}\nxllcenter {corner[0] + columns[0]}\n"
            f"yllcenter {corner[1]}\ncellsize 50\nNODATA_value -9999\n"
            + "".join(" ".join(str(height(x, y) * scale) for x in columns) + "\n" for y in rows))


class GroundTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("site.csv", SITE)
        self.write("ridge.asc", make_grid())

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def plan(self, *flags):
        """The rows of the plan, by name."""
        self.done = self.lifetime("--site=site.csv", *QUICK, "--output=out", *flags)
        return {row["name"]: row for row in read_csv(self.folder / "out/deployment.csv")}

    def refusal(self, *flags):
        done = self.lifetime("--site=site.csv", *QUICK, "--output=out", *flags, status=2)
        (message,) = re.findall(r"(?m)^relay-lifetime: .*", done.stderr)
        return message

    def assert_over_the_ridge(self, rows, corner=(0, 0)):
        self.assertEqual(self.summary("out")["extraRelays"], 1)
        for row in rows.values():
            ground = ridge(float(row["x"]) - corner[0], float(row["y"]) - corner[1])
            self.assertAlmostEqual(float(row["z"]), ground + float(row["antennaHeight"]),
                                   delta=0.02)


class RasterTest(GroundTest):
    def test_a_grid_in_the_sites_own_metres(self):
        rows = self.plan("--terrain=ridge.asc", "--antennaHeight=3")
        self.assert_over_the_ridge(rows)
        self.assertEqual({row["antennaHeight"] for row in rows.values()}, {"3"})

    def test_tiles_meet_without_a_seam(self):
        self.write("west.asc", make_grid(columns=range(0, 1500, 50)))
        self.write("east.asc", make_grid(columns=range(1500, 3001, 50)))
        self.assertRegex(self.refusal("--terrain=west.asc"), "'far'.*add a tile")
        self.assert_over_the_ridge(self.plan("--terrain=west.asc;east.asc"))
        self.assert_over_the_ridge(self.plan("--terrain=east.asc", "--terrain=west.asc"))

    def test_heights_in_feet(self):
        self.write("feet.asc", make_grid(scale=1 / 0.3048))
        self.assert_over_the_ridge(self.plan("--terrain=feet.asc", "--terrainUnit=ft"))
        self.write("high.asc", make_grid(lambda x, y: 12000))
        self.assertIn("--terrainUnit=ft", self.refusal("--terrain=high.asc"))

    def test_a_system_in_doubt_is_settled_by_its_flag(self):
        self.write("utm.asc", make_grid(corner=(EAST - 600, NORTH - 1000)))
        self.write("site.csv",
                   "role,name,latitude,longitude\nsink,base,45,9\nsource,far,45,9.0228\n")
        self.assertIn("--crs=EPSG:", self.refusal("--terrain=utm.asc"))
        self.assertIn("outside", self.refusal("--terrain=utm.asc", "--crs=EPSG:32633"))
        self.assertIn("EPSG:32632", self.refusal("--terrain=utm.asc", "--crs=site.csv"))
        rows = self.plan("--terrain=utm.asc", "--crs=EPSG:32632")
        self.assertAlmostEqual(float(rows["base"]["z"]), ridge(600, 1000) + 2, delta=0.02)
        self.assertEqual(self.summary("out")["extraRelays"], 1)

    def test_an_hgt_tile_under_degrees_and_under_a_projection(self):
        # A metre higher with each cell to the north, and two with each to the east.
        heights = array.array("h", (1200 - row + 2 * column
                                    for row in range(1201) for column in range(1201)))
        if sys.byteorder == "little":
            heights.byteswap()
        (self.folder / "N44E008.hgt").write_bytes(heights.tobytes())
        self.write("site.csv", "role,name,latitude,longitude\nsink,base,44.5,8.5\n"
                               "source,far,44.52,8.51\n")
        for row in self.plan("--terrain=N44E008.hgt").values():
            ground = 1200 * (float(row["latitude"]) - 44) + 2400 * (float(row["longitude"]) - 8)
            self.assertAlmostEqual(float(row["z"]), ground + 2, delta=0.02)
        cells = re.search(r"(\d+) x (\d+) cells", self.done.stdout)
        self.assertLess(int(cells[1]) * int(cells[2]), 200**2, "only a window is read")

        self.write("site.csv", f"role,name,x,y\nsink,base,{EAST - 100},{NORTH - 100}\n"
                               f"source,far,{EAST - 900},{NORTH - 900}\n")
        self.assertIn("--crs=EPSG:", self.refusal("--terrain=N44E008.hgt"))
        base = self.plan("--terrain=N44E008.hgt", "--crs=EPSG:32632")["base"]
        # A degree there is 111.1 km of latitude, or 78.85 km of longitude.
        self.assertAlmostEqual(float(base["z"]), 3602 - 1200 / 1111 - 2400 / 788.5, delta=0.05)

    @unittest.skipUnless(shutil.which("gdal_translate"), "needs gdal-bin")
    def test_a_geotiff_states_its_system_and_its_feet(self):
        corner = (EAST - 600, NORTH - 1000)
        self.write("feet.asc", make_grid(corner=corner, scale=1 / 0.3048))
        self.execute("gdal_translate", "-a_srs", "EPSG:32632+8228", "feet.asc", "feet.tif")
        self.write("site.csv", f"role,name,x,y\nsink,base,{EAST},{NORTH}\n"
                               f"source,far,{EAST + 1800},{NORTH}\n")
        rows = self.plan("--terrain=feet.tif")
        self.assert_over_the_ridge(rows, corner)
        self.assertAlmostEqual(float(rows["base"]["latitude"]), 45, delta=1e-6)
        self.assertAlmostEqual(float(rows["base"]["longitude"]), 9, delta=1e-6)
        self.lifetime("--deployment=out/deployment.csv", "--terrain=feet.tif", "--simulate=false",
                      "--output=again")
        self.assertAlmostEqual(self.summary("again")["predicted"]["lifetime"]
                               / self.summary("out")["predicted"]["lifetime"], 1, delta=1e-6)

    def test_bad_rasters_get_one_message(self):
        self.write("hole.asc", make_grid(lambda x, y: -9999 if x > 2000 else 5))
        self.write("cut.asc", make_grid()[:3000])
        self.write("elsewhere.asc", make_grid(corner=(90000, 0)))
        for name, words in {"hole.asc": "'far'.*no-data", "cut.asc": "cut short",
                            "elsewhere.asc": "outside the elevation model", "site.csv": "GeoTIFF",
                            "missing.tif": "no such file"}.items():
            with self.subTest(name):
                self.assertRegex(self.refusal(f"--terrain={name}"), f"{name}: .*{words}")
        self.assertFalse((self.folder / "out/deployment.csv").exists())

    def test_nothing_is_fetched(self):
        origin, asked = self.record_requests()
        address = f"{origin}/ridge.tif"
        virtual = ('<VRTDataset rasterXSize="61" rasterYSize="41">'
                   '<GeoTransform>-25,50,0,2025,0,-50</GeoTransform>'
                   '<VRTRasterBand dataType="Float32" band="1"><SimpleSource>'
                   f'<SourceFilename>/vsicurl/{address}</SourceFilename>'
                   '</SimpleSource></VRTRasterBand></VRTDataset>')
        for name in ("far.vrt", "far.tif", "ridge.asc.ovr", "ridge.asc.msk"):
            self.write(name, virtual)
        for name in ("far.vrt", "far.tif", address, f"/vsicurl/{address}"):
            self.refusal(f"--terrain={name}")
        self.refusal("--terrain=ridge.asc", f"--crs={address}")
        self.assert_over_the_ridge(self.plan("--terrain=ridge.asc"))
        self.assertEqual(asked, [])

    def test_the_landscape_is_what_its_script_makes(self):
        made = self.execute(sys.executable, CHECKOUT / "utils/make-landscape").stdout
        self.assertTrue(made == (CHECKOUT / "scenarios/hills.asc").read_text())


class PlanTest(GroundTest):
    def test_a_flat_plan_says_so_and_the_ground_names_its_blocked_links(self):
        self.write("site.csv",
                   "role,name,x,y,z\nsink,base,1000,1000,602\nsource,far,2000,1000,602\n")
        host = self.plan()["far"]["next"]
        self.assertIn("ignored the ground", self.done.stdout)
        check = ["--deployment=out/deployment.csv", "--terrain=ridge.asc", "--simulate=false",
                 "--output=checked"]
        self.assertRegex(self.lifetime(*check, status=2).stderr,
                         rf"blocked.*'{host}' to 'base' \(-\d+")
        self.lifetime(*check, "--antennaHeight=230")

    def test_a_height_far_from_the_ground_gets_a_warning(self):
        self.write("site.csv",
                   "role,name,x,y,z\nsink,base,600,1000,603\nsource,far,2400,1000,812\n")
        self.assert_over_the_ridge(self.plan("--terrain=ridge.asc"))
        self.assertIn("'far' is 212 m above the ground", self.done.stdout)

    def test_candidates_keep_their_names_masts_and_supplies(self):
        self.write("poles.csv", "name,x,y,antennaHeight,supply\nhollow,900,1000,,\n"
                                "=tower,1500,1200,30 ft,mains\n")
        rows = self.plan("--terrain=ridge.asc", "--candidates=poles.csv", "--exact=true")
        self.assert_over_the_ridge(rows)
        tower = rows["'=tower"]
        self.assertAlmostEqual(float(tower["antennaHeight"]), 9.144)
        self.assertEqual((tower["supply"], tower["lifetime"]), ("mains", ""))
        self.assertEqual(self.summary("out")["proof"],
                         {"leastExtraRelays": 1, "provenFewest": True})
        self.lifetime("--deployment=out/deployment.csv", "--terrain=ridge.asc", "--output=again",
                      "--maxEvents=1e5")
        again = self.summary("again")
        self.assertEqual(again["simulated"]["firstDepleted"], rows["far"]["next"])
        self.assertAlmostEqual(again["simulated"]["lifetime"]
                               / self.summary("out")["predicted"]["lifetime"], 1, delta=0.02)

    def test_bad_candidates_get_one_message(self):
        many = "name,x,y\n" + "".join(f"p{i},{i % 2999},{i // 2999}\n" for i in range(50001))
        for text, words in {many: "limit of 50,?000", "name,x,y,supply\np,1,1,solar\n": "'solar'",
                            "name,x,y,antennaHeight\np,1,1,-2\n": "'-2'",
                            "name,latitude,longitude\np,45,9\n": "in degrees",
                            "name,x,y\np,9000,9000\n": "no candidate"}.items():
            with self.subTest(words):
                self.write("poles.csv", text)
                self.assertRegex(self.refusal("--terrain=ridge.asc", "--candidates=poles.csv"),
                                 words)

    def test_both_remedies_for_a_source_that_is_cut_off_work(self):
        self.write("site.csv", "role,name,x,y\nsink,base,600,1000\nsource,far,1600,1000\n")
        self.write("poles.csv", "name,x,y\nhollow,700,1000\n")
        flags = ["--terrain=ridge.asc", "--candidates=poles.csv"]
        advice = re.search(r"'far' cannot be reached.*antennaHeight of (\d+) m, "
                           r"or a candidate at x ([\d.]+), y ([\d.]+)", self.refusal(*flags))
        self.write("more.csv", f"name,x,y\nadded,{advice[2]},{advice[3]}\n")
        self.assertIn("added", self.plan("--terrain=ridge.asc", "--candidates=more.csv"))
        self.write("site.csv", "role,name,x,y,antennaHeight\nsink,base,600,1000,\n"
                               f"source,far,1600,1000,{advice[1]}\n")
        self.plan(*flags)

    def test_chances_follow_from_the_margins(self):
        rows = self.plan("--terrain=ridge.asc", "--shadowing=6")
        relays = [row for row in rows.values() if row["role"] == "relay"]
        chances = [math.erfc(-float(row["margin"]) / 6 / math.sqrt(2)) / 2 for row in relays]
        for row, chance in zip(relays, chances):
            self.assertAlmostEqual(float(row["chance"]), chance, delta=1e-5)
        shadowing = self.summary("out")["shadowing"]
        self.assertAlmostEqual(shadowing["planChance"], math.prod(chances), delta=1e-5)
        weakest = rows[shadowing["surveyFirst"][0]["from"]]
        self.assertEqual(float(weakest["margin"]), min(float(row["margin"]) for row in relays))
        self.assertRegex(self.done.stdout, f"Survey first +'{weakest['name']}' to")

    def test_the_simulator_draws_what_the_chance_promises(self):
        self.plan("--terrain=ridge.asc", "--shadowing=20")
        chance, runs = self.summary("out")["shadowing"]["planChance"], 40
        worked = 0
        for run in range(1, runs + 1):
            self.lifetime("--deployment=out/deployment.csv", "--terrain=ridge.asc",
                          "--shadowing=20", f"--RngRun={run}", "--maxEvents=2e4",
                          "--batteryScale=0.001", "--output=run")
            worked += self.summary("run")["simulated"]["delivered"] > 0
        self.assertLess(chance, 0.75)
        self.assertAlmostEqual(worked, runs * chance,
                               delta=3 * math.sqrt(runs * chance * (1 - chance)))
