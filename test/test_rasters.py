# SPDX-License-Identifier: GPL-2.0-or-later
"""Elevation models in every form, their holes and their water. All ground here is generated."""

import gzip
import math
import os
import re
import shutil
import struct
import tarfile
import unittest
import zipfile
import zlib

from test_terrain import EAST, NORTH, GroundTest, make_grid, ridge

needs_gdal = unittest.skipUnless(shutil.which("gdal_translate"), "needs gdal-bin")


def sound(floor, shore=30):
    """Two shores with 1 km of water between them, over which a relay would serve best."""
    return make_grid(lambda x, y: floor(x, y) if 1000 <= x <= 2000 else shore + y / 100)


class FormTest(GroundTest):
    def translate(self, name, *flags, source="ridge.asc"):
        self.execute("gdal_translate", "-q", *flags, source, name)
        return name

    @needs_gdal
    def test_one_ridge_gives_one_plan_in_every_form(self):
        expected = self.plan("--terrain=ridge.asc")
        names = [self.translate(f"{stem}.{suffix}", "-of", driver, "-ot", "Int16")
                 for stem, suffix, driver in (
                     ("a", "nc", "netCDF"), ("b", "img", "HFA"), ("c", "bil", "EHdr"),
                     ("c", "xyz", "XYZ"), ("d", "dat", "ENVI"), ("e", "sdat", "SAGA"),
                     ("f", "grd", "GS7BG"), ("g", "ers", "ERS"), ("h", "rst", "RST"))]
        names.append(self.translate("four.nc", "-co", "FORMAT=NC4", "-co", "COMPRESS=DEFLATE"))
        names.append(self.translate("inf.tif", "-a_nodata", "-inf"))
        (self.folder / "ridge.asc.gz").write_bytes(gzip.compress(make_grid().encode()))
        with zipfile.ZipFile(self.folder / "grid.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("readme.txt", "A grid")
            for name in ("c.bil", "c.hdr"):
                archive.write(self.folder / name, f"inner/{name}")
        with tarfile.open(self.folder / "grid.tar.gz", "w:gz") as archive:
            archive.add(self.folder / "b.img", "b.img")
        for name in (*names, "ridge.asc.gz", "grid.zip", "grid.tar.gz"):
            with self.subTest(name):
                rows = self.plan(f"--terrain={name}")
                self.assert_over_the_ridge(rows)
                self.assertEqual(len(rows), len(expected))

    def test_an_arcinfo_grid_is_a_folder(self):
        cells = struct.pack(">2501f", *(ridge(x, y) for y in range(2000, -1, -50)
                                        for x in range(0, 3001, 50)))
        start = b"\0\0\x27\x0a\xff\xff".ljust(24, b"\0")
        parts = {"hdr": struct.pack(">8s8xi236x2d16x5i", b"GRID1.2", 2, 50, 50, 1, 1, 61, 1, 41),
                 "dblbnd": struct.pack(">4d", -25, -25, 3025, 2025),
                 "sta": struct.pack(">4d", 500, 900, 600, 50),
                 "w001001": start + struct.pack(">i72xh", 51 + 5002, 5002) + cells,
                 "w001001x": start + struct.pack(">i72x2i", 54, 50, 5002)}
        (self.folder / "grid").mkdir()
        with zipfile.ZipFile(self.folder / "grid.zip", "w") as archive:
            for name, content in parts.items():
                (self.folder / f"grid/{name}.adf").write_bytes(content)
                archive.writestr(f"grid/{name}.adf", content)
        for name in ("grid", "grid/w001001.adf", "grid.zip"):
            self.assert_over_the_ridge(self.plan(f"--terrain={name}"))

    @needs_gdal
    def test_the_variable_of_heights_is_found_among_others(self):
        for name, flags in (("elevation_error", ["-scale"]),
                            ("elevation", ["-co", "APPEND_SUBDATASET=YES"])):
            self.write("ridge.asc.aux.xml", '<PAMDataset><PAMRasterBand band="1"><Metadata>'
                       f'<MDI key="NETCDF_VARNAME">{name}</MDI></Metadata></PAMRasterBand>'
                       "</PAMDataset>")
            self.translate("two.nc", *flags)
        self.assert_over_the_ridge(self.plan("--terrain=two.nc"))

    def test_a_site_whose_x_is_north_is_told_so(self):
        self.write("far.asc", make_grid(corner=(EAST, 0)))
        self.write("site.csv", f"role,name,x,y\nsink,base,900,{EAST}\nsource,far,90,{EAST}\n")
        self.assertIn("look swapped", self.refusal("--terrain=far.asc"))

    def test_an_archive_has_tiles_or_is_in_doubt(self):
        for name, members in {"tiles.zip": (range(0, 1500, 50), range(1500, 3001, 50)),
                              "twins.zip": (range(0, 3001, 50), range(0, 3001, 50))}.items():
            with zipfile.ZipFile(self.folder / name, "w") as archive:
                for number, columns in enumerate(members):
                    archive.writestr(f"{number}.asc", make_grid(columns=columns))
        self.assert_over_the_ridge(self.plan("--terrain=tiles.zip"))
        self.assertRegex(self.refusal("--terrain=twins.zip"), "'0.asc' and '1.asc'.*unpack")

    @needs_gdal
    def test_heights_in_centimetres(self):
        self.write("cm.asc", make_grid(scale=100))
        self.assertIn("--terrainUnit", self.refusal("--terrain=cm.asc"))
        self.assert_over_the_ridge(self.plan("--terrain=cm.asc", "--terrainUnit=cm"))
        self.write("cm.asc.aux.xml", '<PAMDataset><PAMRasterBand band="1"><UnitType>cm</UnitType>'
                                     "</PAMRasterBand></PAMDataset>")
        stated = self.translate("cm.tif", source="cm.asc")
        self.assert_over_the_ridge(self.plan(f"--terrain={stated}"))

    @needs_gdal
    def test_every_kind_of_hole_is_no_data(self):
        def hole(fill):
            return make_grid(lambda x, y: fill if abs(x - 1500) < 100 else 500)

        self.write("zero.asc", hole(0))
        self.write("marked.asc", hole(-9999))
        self.execute("gdalwarp", "-q", "-dstalpha", "-dstnodata", "None", "-ot", "Float32",
                     "marked.asc", "alpha.tif")
        names = ["alpha.tif"]
        for name, internal in (("inner.tif", "YES"), ("outer.tif", "NO")):
            names.append(self.translate(name, "-mask", "1", "-a_nodata", "none", "--config",
                                        "GDAL_TIFF_INTERNAL_MASK", internal, source="zero.asc"))
        for fill in (-999, -99, -1000, 9999, 32767, -32768, -3.4e38):
            self.write(f"{fill}.asc", hole(fill))
            names.append(f"{fill}.asc")
        for name in names:
            with self.subTest(name):
                self.assertRegex(self.refusal(f"--terrain={name}"),
                                 "no-data.* 123 cells.*--waterLevel")
        self.plan("--terrain=zero.asc")
        self.assertIn("123 cells at exactly 0 m", self.done.stdout)
        self.write("slope.asc", make_grid(lambda x, y: 970 + x // 50))
        self.plan("--terrain=slope.asc")
        self.assertNotIn("no data", self.done.stdout, "999 m is a height here")

    def test_a_fine_grid_is_thinned(self):
        self.write("fine.hdr", "NROWS 12000\nNCOLS 12000\nNBITS 8\nXDIM 0.25\nYDIM 0.25\n"
                               "ULXMAP 0\nULYMAP 2500\n")
        with open(self.folder / "fine.bil", "wb") as sparse:
            sparse.truncate(12000**2)
            # A platform of 6 m square under the source, and nothing else
            for row in range(5988, 6013):
                sparse.seek(row * 12000 + 9588)
                sparse.write(bytes([20] * 25))
        rows = self.plan("--terrain=fine.bil")
        self.assertIn("thinned", self.done.stdout)
        self.assertEqual((rows["base"]["z"], rows["far"]["z"]), ("2", "22"))

    @needs_gdal
    def test_mercators_metres_become_true_ones(self):
        corner = (1000000, 8398738)  # The site is then at 60 degrees north
        self.write("far.asc", make_grid(lambda x, y: 9, corner=corner))
        self.translate("far.tif", "-a_srs", "EPSG:3857", source="far.asc")
        self.write("site.csv", "role,name,x,y\nsink,base,1000600,8399738\n"
                               "source,far,1002400,8399738\n")
        for flags in (["--terrain=far.tif"], ["--terrain=far.asc", "--crs=EPSG:3857"]):
            rows = self.plan(*flags)
            ends = [(float(rows[name]["x"]), float(rows[name]["y"])) for name in ("base", "far")]
            self.assertAlmostEqual(math.dist(*ends), 902.3, delta=0.5)


class GuardTest(GroundTest):
    def test_no_other_file_is_opened(self):
        # Whoever opens a pipe waits for its other end, and the run would never finish.
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        for system in (pipe, f"+init={pipe}:1", f"+proj=utm +zone=32 +nadgrids={pipe}"):
            self.write("ridge.asc.aux.xml", f"<PAMDataset><SRS>{system}</SRS></PAMDataset>")
            self.assertIn("refers to another file", self.refusal("--terrain=ridge.asc"))
        (self.folder / "ridge.asc.aux.xml").unlink()
        os.mkfifo(self.folder / "ridge.prj")
        self.assert_over_the_ridge(self.plan("--terrain=ridge.asc"))
        (self.folder / "cells").write_bytes(bytes(61 * 41))
        for cells in (pipe, self.folder / "cells"):
            self.write("other.mrf", f'<MRF_META><Raster><Size x="61" y="41" c="1"/><DataFile>'
                       f"{cells}</DataFile><IndexFile>{cells}</IndexFile></Raster><GeoTags>"
                       '<BoundingBox minx="0" miny="0" maxx="3000" maxy="2000"/></GeoTags>'
                       "</MRF_META>")
            self.assertRegex(self.refusal("--terrain=other.mrf"), "other.mrf: .*another file")

    def test_one_huge_tile_is_refused(self):
        side = 12288
        tile = zlib.compress(bytes(side * side))
        doubles = struct.pack("<9d", 50, 50, 0, 0, 0, 0, 0, 2000, 0)
        tags = [(256, 4, 1, 61), (257, 4, 1, 41), (258, 3, 1, 8), (259, 3, 1, 8), (262, 3, 1, 1),
                (322, 4, 1, side), (323, 4, 1, side), (324, 4, 1, 80), (325, 4, 1, len(tile)),
                (33550, 12, 3, 8), (33922, 12, 6, 32)]
        (self.folder / "tile.tif").write_bytes(
            b"II*\0" + struct.pack("<I", 80 + len(tile)) + doubles + tile
            + struct.pack("<H", len(tags)) + b"".join(struct.pack("<HHII", *tag) for tag in tags)
            + bytes(4))
        self.assertIn("blocks of 12288 x 12288", self.refusal("--terrain=tile.tif"))

    @needs_gdal
    def test_a_raster_is_read_after_the_program_has_used_proj(self):
        corner = (EAST - 600, NORTH - 1000)
        self.write("utm.asc", make_grid(corner=corner))
        self.execute("gdal_translate", "-a_srs", "EPSG:25832", "utm.asc", "utm.tif")
        self.write("site.csv", f"role,name,x,y\nsink,base,{EAST},{NORTH}\n"
                               f"source,far,{EAST + 1800},{NORTH}\n")
        self.assert_over_the_ridge(self.plan("--terrain=utm.tif", "--crs=EPSG:32632"), corner)
        self.assertIn("in 'ETRS89 / UTM zone 32N'", self.done.stdout)


class WaterTest(GroundTest):
    def further(self, rows):
        return [row for row in rows.values() if row["role"] == "relay"
                and row["name"] != rows["far"]["next"]]

    def test_no_relay_stands_in_the_water(self):
        for name, floor in {"floor": lambda x, y: -40 - y / 100, "level": lambda x, y: 0,
                            "void": lambda x, y: -9999}.items():
            with self.subTest(name):
                self.write("sound.asc", sound(floor))
                rows = self.plan("--terrain=sound.asc", "--waterLevel=0", "--survive=1")
                self.assertNotIn("--waterLevel", self.done.stdout)
                self.assertTrue(self.further(rows))
                for row in self.further(rows):
                    self.assertGreaterEqual(abs(float(row["x"]) - 1500), 524.9)

    def test_water_that_is_not_declared_gets_a_warning(self):
        self.write("buoy.csv", "name,x,y\nbuoy,1500,1000\n")
        for height, words in ((-3, "below sea level.*--waterLevel=0"),
                              (1.5, "level.*--waterLevel=1.5")):
            self.write("sound.asc", sound(lambda x, y: height, shore=0.1 + max(height, 0)))
            flags = ["--terrain=sound.asc", "--candidates=buoy.csv", "--antennaHeight=20"]
            self.plan(*flags)
            self.assertRegex(self.done.stdout, f"'buoy' .*{words}")
            advice = re.search(r"--waterLevel=[\d.]*\d", self.done.stdout)[0]
            self.assertIn("no candidate stands on land", self.refusal(*flags, advice))
            self.assertIn("'buoy' stands in the water", self.lifetime(
                "--deployment=out/deployment.csv", "--terrain=sound.asc", advice, status=2).stderr)

    def test_a_sensor_floats(self):
        self.write("sound.asc", sound(lambda x, y: -40))
        self.write("site.csv", "role,name,x,y\nsink,base,900,1000\nsource,far,1500,1000\n")
        self.assertEqual(self.plan("--terrain=sound.asc", "--waterLevel=1")["far"]["z"], "3")

    def test_dry_land_below_the_sea(self):
        self.write("rift.asc", make_grid(lambda x, y: ridge(x, y) - 1020))
        for flags in ([], ["--waterLevel=-600"]):
            rows = self.plan("--terrain=rift.asc", *flags)
            self.assertEqual((rows["base"]["z"], len(self.further(rows))), ("-418", 1))
            self.assertEqual("below sea level" in self.done.stdout, not flags)


class MastTest(GroundTest):
    def test_an_antennas_elevation_gives_its_mast(self):
        rows = "\nsink,base,600,1000,606\nsource,far,2400,1000,604\n"
        self.write("site.csv", "role,name,x,y,Antenna height (m ASL)" + rows)
        plan = self.plan("--terrain=ridge.asc")
        self.assert_over_the_ridge(plan)
        self.assertEqual([plan[name]["antennaHeight"] for name in ("base", "far")], ["6", "4"])
        self.write("site.csv", "role,name,x,y,Antenna height (m)" + rows)
        self.plan("--terrain=ridge.asc")
        self.assertRegex(self.done.stdout, "'base', 'far' is about as tall as the ground is high")
        self.write("site.csv", "role,name,x,y,Antenna ASL" + rows.replace("604", "590"))
        self.assertRegex(self.refusal("--terrain=ridge.asc"), "'far' is 590 m.*600 m")
