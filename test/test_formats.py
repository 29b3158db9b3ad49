# SPDX-License-Identifier: GPL-2.0-or-later
"""Sites and areas in the formats of a GIS, a GPS and a spreadsheet, and plans for those devices."""

import html
import json
import re
import resource
import shutil
import sqlite3
import subprocess
import sys
import unittest
import xml.etree.ElementTree as Xml
import zipfile
from xml.sax.saxutils import escape

from programs import ProgramTest, read_csv

QUICK = ["--radio=cc2420", "--relays=14", "--effort=0.02", "--simulate=false"]
# Name, role, latitude, longitude and packets a minute.
STATIONS = [("hut", "sink", 46.5471, 8.0338, ""), ("Mühle", "source", 46.5482, 8.0331, 2),
            ("007", "source", 46.5478, 8.0352, 1)]
HEADER = ["name", "role", "latitude", "longitude", "rate (1/min)"]
LAKE = [(8.0333, 46.5474), (8.0337, 46.5474), (8.0337, 46.5478), (8.0333, 46.5478)]
KML = "{http://www.opengis.net/kml/2.2}"
GPX = "{http://www.topografix.com/GPX/1/1}"


def make_kml(body):
    return ('<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2" '
            f'xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>\n{body}</Document></kml>')


def make_folder(name, body):
    return f"<Folder><name>{name}</name>{body}</Folder>"


def make_placemark(station, height=0, mode="clampToGround", typed=False):
    name, role, latitude, longitude, rate = station
    form = ('<SimpleData name="{}">{}</SimpleData>' if typed
            else '<Data name="{}"><value>{}</value></Data>')
    data = form.format("role", role) + form.format("rate (1/min)", rate)
    data = f'<SchemaData schemaUrl="elsewhere.kml#s">{data}</SchemaData>' if typed else data
    return (f"<Placemark><name>{name}</name><ExtendedData>{data}</ExtendedData><Point>"
            f"<altitudeMode>{mode}</altitudeMode><coordinates>{longitude},{latitude},{height}"
            "</coordinates></Point></Placemark>\n")


PLACEMARKS = "".join(map(make_placemark, STATIONS))
OUTLINE = ("<Placemark><name>lake</name><Polygon><outerBoundaryIs><LinearRing><coordinates>"
           + " ".join(f"{x},{y},0" for x, y in LAKE + LAKE[:1])
           + "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>")


def make_workbook(sheets, strings=()):
    """The members of an XLSX file. A cell that is a tuple refers to a shared string."""
    def make_cell(place, value):
        if isinstance(value, tuple):
            return f'<c r="{place}" t="s"><v>{value[0]}</v></c>'
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return f'<c r="{place}"><v>{value:.17g}</v></c>'

    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    members = {
        "[Content_Types].xml": '<Types><Override ContentType="application/vnd.openxmlformats-'
                               'officedocument.spreadsheetml.worksheet+xml"/></Types>',
        "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{kinds}"><sheets>' + "".join(
            f'<sheet name="{name}" sheetId="{i}" r:id="r{i}"/>' for i, name in enumerate(sheets, 1))
        + "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": "<Relationships>" + "".join(
            f'<Relationship Id="r{i}" Type="{kinds}/worksheet" Target="worksheets/sheet{i}.xml"/>'
            for i in range(1, len(sheets) + 1)) + "</Relationships>",
        "xl/sharedStrings.xml": "<sst>" + "".join(f"<si><t>{text}</t></si>" for text in strings)
        + "</sst>"}
    for i, rows in enumerate(sheets.values(), 1):
        members[f"xl/worksheets/sheet{i}.xml"] = "<worksheet><sheetData>" + "".join(
            f'<row r="{line}">' + "".join(make_cell(f"{chr(65 + column)}{line}", value)
                                          for column, value in enumerate(row) if value != "")
            + "</row>" for line, row in enumerate(rows, 1) if row) + "</sheetData></worksheet>"
    return members


@unittest.skipUnless(shutil.which("ogr2ogr"), "needs gdal-bin")
class FormatTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("site.csv", "".join(",".join(map(str, row)) + "\n"
                                       for row in [HEADER, *STATIONS]))
        self.write("lake.geojson", json.dumps({
            "type": "Feature", "properties": {"name": "lake", "Zmin": 1885, "Zmax": 2932},
            "geometry": {"type": "Polygon", "coordinates": [LAKE + LAKE[:1]]}}))

    def write(self, name, text, encoding="utf-8"):
        (self.folder / name).write_text(text, encoding=encoding)
        return name

    def pack(self, name, members):
        with zipfile.ZipFile(self.folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
            for member, content in members.items():
                archive.writestr(member, content)
        return name

    def convert(self, name, *flags, source="site.csv"):
        """As QGIS would export it, with only the geometry to give a position."""
        table = ["-oo", "X_POSSIBLE_NAMES=longitude", "-oo", "Y_POSSIBLE_NAMES=latitude",
                 "-oo", "KEEP_GEOM_COLUMNS=NO", "-sql",
                 'SELECT name, role, CONCAT("rate (1/min)", \'/min\') AS rate FROM site']
        system = "-s_srs" if "-t_srs" in flags else "-a_srs"
        self.execute("ogr2ogr", system, "EPSG:4326", *(table if source == "site.csv" else []),
                     *flags, name, source)
        return name

    def plan(self, *flags):
        self.said = self.lifetime(*QUICK, "--output=out", *flags).stdout
        return read_csv(self.folder / "out/deployment.csv")

    def refusal(self, *flags):
        (message,) = self.lifetime(*QUICK, "--output=out", *flags, status=2).stderr.splitlines()
        return message


class ReadingTest(FormatTest):
    def test_one_site_gives_one_plan_in_every_form(self):
        expected = self.plan("--site=site.csv")
        waypoints = "".join(
            f'<wpt lat="{lat}" lon="{lon}"><name>{name}</name><type>{role}</type><extensions>'
            f"<ogr:rate>{rate and f'{rate}/min'}</ogr:rate></extensions></wpt>"
            for name, role, lat, lon, rate in STATIONS)
        track = '<trk><trkseg><trkpt lat="46" lon="8"/><trkpt lat="47" lon="8"/></trkseg></trk>'
        typed = "".join(make_placemark(station, typed=True) for station in STATIONS)
        as_text = [[str(cell).replace(".", ",") for cell in row] for row in STATIONS]
        book = {"About": [["Survey of 2024"]],
                "Stations": [["Survey, with latitude and longitude"], [], HEADER[:4] + ["rate"],
                             ["", "", "deg", "deg", "1/min"], STATIONS[0], [], *as_text[1:]]}
        self.convert("utm.shp", "-t_srs", "EPSG:32632")
        parts = {f"survey/UTM{path.suffix.upper()}": path.read_bytes()
                 for path in self.folder.glob("utm.*")}
        self.execute("ogr2ogr", "book.ods", "site.csv")
        self.execute("ogr2ogr", "table.gpkg", "site.csv")
        for name, words in {
            self.write("a.kml", make_kml(PLACEMARKS)): "KML",
            self.write("typed.kml", make_kml(make_folder("A", make_folder("B", typed)))):
                "folder 'B'",
            self.write("wide.kml", make_kml(PLACEMARKS).replace("UTF-8", "UTF-16"), "utf-16"):
                "KML",
            self.write("old.txt", "\n" + make_kml(PLACEMARKS), "cp1252"): "KML",
            self.pack("a.kmz", {"doc.kml": make_kml(
                PLACEMARKS + "<GroundOverlay><Icon><href>files/a.png</href></Icon></GroundOverlay>"
                + make_folder("Walk", "<Placemark><gx:Track><when>2024-01-01</when><gx:coord>8 46 0"
                              "</gx:coord></gx:Track></Placemark>")), "files/a.png": "x"}):
                r"KMZ.*passed over.*'Walk' \(1 line\).*1 picture.*'files/a.png'",
            self.write("a.gpx", f'<gpx version="1.1" xmlns:ogr="o">{waypoints}{track}</gpx>'):
                "layer 'waypoints'.*passed over.*'tracks'",
            "utm.shp": "shapefile.*'WGS 84 / UTM zone 32N', converted",
            self.pack("utm.zip", parts): "zipped shapefile, layer 'UTM'",
            self.convert("utf.shp", "-lco", "ENCODING=UTF-8"): "shapefile",
            self.convert("web.gpkg", "-t_srs", "EPSG:3857"): "GeoPackage.*Pseudo-Mercator",
            self.pack("a.xlsx", make_workbook(book)):
                "XLSX, sheet 'Stations'.*passed over.*'About'",
            self.pack("x.xlsx", {name: re.sub("<(/?)", r"<\1x:", text) if name[-3:] == "xml"
                                 and name[:3] == "xl/" else text
                                 for name, text in make_workbook(book).items()}): "XLSX",
            self.write("bare.kml", f"<kml>{PLACEMARKS}</kml>"): "KML, folder 'bare'",
            "book.ods": "ODS, sheet 'site'",
            "table.gpkg": "GeoPackage, layer 'site'",
        }.items():
            with self.subTest(name):
                self.assertEqual(self.plan(f"--site={name}"), expected)
                self.assertRegex(self.said, f"{name}: 2 sources.*{words}")

    def test_another_datum_is_converted(self):
        self.convert("swiss.gpkg", "-t_srs", "EPSG:21781")
        hut = self.plan("--site=swiss.gpkg")[0]
        self.assertAlmostEqual(float(hut["latitude"]), 46.5471, delta=1e-7)
        self.assertAlmostEqual(float(hut["longitude"]), 8.0338, delta=1e-7)

    def test_a_system_that_is_not_stated_is_settled_by_its_flag(self):
        expected = self.plan("--site=site.csv")
        self.convert("utm.shp", "-t_srs", "EPSG:32632")
        (self.folder / "utm.prj").unlink()
        self.assertRegex(self.refusal("--site=utm.shp"), "not degrees.*--units=m")
        self.assertGreater(float(self.plan("--site=utm.shp", "--units=m")[0]["y"]), 5e6)
        self.assertIn("no reference system is stated (--crs=", self.said)
        self.assertEqual(self.plan("--site=utm.shp", "--crs=EPSG:32632"), expected)

    def test_a_table_in_a_projection_is_put_on_earth(self):
        self.convert("utm.csv", "-t_srs", "EPSG:32632", "-lco", "GEOMETRY=AS_XY")
        lake = self.write("lake.kml", make_kml(OUTLINE))
        self.assertIn("--crs=EPSG:CODE", self.refusal("--site=utm.csv", f"--keepOut={lake}"))
        rows = self.plan("--site=utm.csv", f"--keepOut={lake}", "--crs=EPSG:32632")
        self.assertAlmostEqual(float(rows[0]["latitude"]), 46.5471, delta=1e-8)
        self.assertEqual(self.count_in_lake(rows), 0)
        self.assertTrue((self.folder / "out/deployment.kml").exists())

    def test_heights_in_kml_follow_their_mode(self):
        def read(*modes):
            marks = "".join(make_placemark(station, *mode)
                            for station, mode in zip(STATIONS, modes))
            rows = self.plan("--site=" + self.write("a.kml", make_kml(marks)))[:3]
            return [(float(row["z"]), row.get("antennaHeight", "")) for row in rows]

        self.assertEqual(read((900, "absolute"), (905, "absolute"), (910,)),
                         [(900, ""), (905, ""), (910, "")])
        self.assertEqual(read((6, "relativeToGround"), (0,), (0,)), [(0, "6"), (0, ""), (0, "")])
        self.assertEqual(read((900, "absolute"), (0,), (0,)), [(0, "")] * 3)
        self.assertIn("passed over 1 height", self.said)

    def test_heights_beside_feet_need_their_unit(self):
        self.write("us.csv", "name,X,Y,Z\na,-105,40,5400\nb,-105.001,40,5410\n")
        self.convert("us.shp", "-oo", "X_POSSIBLE_NAMES=X", "-oo", "Y_POSSIBLE_NAMES=Y", "-oo",
                     "Z_POSSIBLE_NAMES=Z", "-t_srs", "EPSG:2231", source="us.csv")
        flags = ["--site=us.shp", "--sink=a", "--rate=1/min"]
        self.assertIn("--heightUnit=ft", self.refusal(*flags))
        self.assertAlmostEqual(float(self.plan(*flags, "--heightUnit=ft")[0]["z"]), 5400 * 0.3048)

    def test_a_table_is_held_to_its_systems_unit_and_area(self):
        def run(rows, *flags, status=0):
            self.write("grid.csv", "name,X,Y\n" + rows)
            done = self.lifetime("--site=grid.csv", "--sink=a", "--rate=1/h", "--radio=sx1262",
                                 "--targetLifetime=1d", "--simulate=false", "--output=out", *flags,
                                 status=status)
            return done.stdout + done.stderr

        feet = "a,2101000,741000\nb,2104000,745000\n"
        metres = "a,640386.1,225857.3\nb,641300.5,227076.5\n"
        for rows, flags in ((feet, []), (metres, ["--units=m"])):
            self.assertRegex(run(rows, "--crs=EPSG:2264", *flags),
                             r"(?s)914 x 1219 m.*latitude 35\.[78].*longitude -78\.6")
        self.assertIn("as metres too", run(metres, "--crs=EPSG:2264"))
        # As feet, these would be far to the west of Long Island.
        self.assertIn("900 x 0 m", run("a,400000,70000\nb,400900,70000\n", "--crs=EPSG:2263"))
        self.assertRegex(run(feet, "--crs=EPSG:32119", status=2), "grid.csv:2: .*--units=ftUS")
        swapped = "a,5791200,7502300\nb,5791500,7504100\n"
        self.assertRegex(run(swapped, "--crs=EPSG:2178", status=2),
                         r"grid.csv:\d: '.'.*area of use.*--columns=x=3,y=2")
        self.assertRegex(run(swapped, "--crs=EPSG:2178", "--columns=x=3,y=2"), r"latitude 52\.25")
        # Bergen, on the one zone that Norway uses throughout
        self.assertRegex(run("a,-32000,6734000\nb,-31000,6734000\n", "--crs=EPSG:25833"),
                         "warning: grid.csv:2: 'a'.*area of use")

    def test_a_datum_in_a_heading_is_converted(self):
        self.write("old.csv", "role,lat (NAD27),lon (NAD27),rate\nsink,46.2,-122.2,\n"
                              "source,46.201,-122.2,1/min\n")
        sink = self.plan("--site=old.csv")[0]
        # NAD27 is about 90 m out there, to the east.
        self.assertAlmostEqual(float(sink["longitude"]), -122.2012, delta=1e-4)

    def test_what_a_viewer_forgives_in_kml_is_read(self):
        sloppy = PLACEMARKS.replace("<name>", "<description>R&D&nbsp;\x02</description><name>")
        self.assertEqual(self.plan("--site=" + self.write("a.kml", "\n " + make_kml(sloppy))),
                         self.plan("--site=site.csv"))

    def test_a_shapefile_states_its_encoding(self):
        self.write("east.csv", (self.folder / "site.csv").read_text().replace("Mühle", "Łąka"))
        self.convert("east.shp", "-lco", "ENCODING=CP1250", "-oo", "X_POSSIBLE_NAMES=longitude",
                     "-oo", "Y_POSSIBLE_NAMES=latitude", source="east.csv")
        rows = self.plan("--site=east.shp", "--columns=rate=none", "--rate=1/min")
        self.assertIn("Łąka", [row["name"] for row in rows])

    def test_a_sheet_names_the_row_of_a_fault(self):
        rows = [["Title"], [], HEADER, STATIONS[0], [], ["b", "source", "north", 8.03, 1]]
        self.assertRegex(self.refusal("--site=" + self.pack("a.xlsx", make_workbook({"S": rows}))),
                         "a.xlsx:6: .*'north'")

    def test_a_stored_number_keeps_its_point_beside_typed_commas(self):
        rows = [["name", "x", "y"], ["a", 12.125, "0,5"], ["b", "40,25", "1.000,5"]]
        book = self.pack("a.xlsx", make_workbook({"S": rows}))
        sink = self.plan(f"--site={book}", "--sink=a", "--rate=1/min", "--relays=30")[0]
        self.assertEqual(float(sink["x"]), 12.125)

    def count_in_lake(self, rows):
        return sum(8.0333 < float(row["longitude"]) < 8.0337
                   and 46.5474 < float(row["latitude"]) < 46.5478 for row in rows)

    def test_areas_in_every_form(self):
        self.assertGreater(self.count_in_lake(self.plan("--site=site.csv")), 0)
        self.write("a.kml", make_kml(OUTLINE))
        expected = self.plan("--site=site.csv", "--keepOut=a.kml")
        self.assertEqual(self.count_in_lake(expected), 0)
        wkt = "POLYGON ((" + ", ".join(f"{x} {y}" for x, y in LAKE + LAKE[:1]) + "))"
        for name in (self.convert("lake.gpkg", "-t_srs", "EPSG:32632", source="lake.geojson"),
                     self.write("lake.csv", f'WKT,name\n"{wkt}",lake\n'),
                     self.pack("a.xlsx", make_workbook({"S": [["name", "shape"], ["lake", wkt]]}))):
            with self.subTest(name):
                self.assertEqual(self.plan("--site=site.csv", f"--keepOut={name}"), expected)
        self.convert("lake.shp", source="lake.geojson")
        self.assertEqual(self.count_in_lake(self.plan("--site=site.csv", "--keepOut=lake.shp")), 0)
        self.assertIn("ignored the map's 'Zmax', 'Zmin'", self.said)
        self.write("circle.csv", "name,lat,lon,radius (m)\nlake,46.5476,8.0335,27\n")
        rows = self.plan("--site=site.csv", "--keepOut=circle.csv")
        self.assertEqual(self.count_in_lake(rows), 0)

    def test_layers_are_listed_and_chosen(self):
        expected = self.plan("--site=site.csv")
        marks = [make_placemark(station) for station in STATIONS]
        self.write("a.kml", make_kml(make_folder("Base", marks[0]) + make_folder("Lakes", OUTLINE)
                                     + make_folder("Probes", marks[1] + marks[2])))
        self.assertRegex(self.refusal("--site=a.kml"),
                         r"'Base' \(1 point\), 'Probes' \(2 points\).*--layer=NAME.*--layer=all")
        self.assertEqual(self.plan("--site=a.kml", "--layer=all"), expected)
        self.assertEqual(self.plan("--site=a.kml", "--layer=probes", "--layer=Base"), expected)
        self.assertRegex(self.refusal("--site=a.kml", "--layer=Probe"),
                         "no folder 'Probe'.*'Probes'")
        self.assertRegex(self.refusal("--site=site.csv", "--layer=Probes"), "leave that out")
        rows = self.plan("--site=a.kml", "--keepOut=a.kml", "--layer=all")
        self.assertEqual(self.count_in_lake(rows), 0)
        book = self.pack("a.xlsx", make_workbook({"2023": [HEADER, *STATIONS[:2]],
                                                  "2024": [HEADER, *STATIONS]}))
        self.assertRegex(self.refusal(f"--site={book}"), "2 sheets.*'2023', '2024'")
        self.assertEqual(self.plan(f"--site={book}", "--layer=2024"), expected)

    def test_one_geopackage_gives_the_site_and_the_candidates(self):
        poles = [row for row in self.plan("--site=site.csv") if row["role"] == "relay"]
        self.write("poles.csv", "name,longitude,latitude\n" + "".join(
            f"pole {row['name']},{row['longitude']},{row['latitude']}\n" for row in poles))
        self.convert("all.gpkg")
        self.convert("all.gpkg", "-update", "-oo", "X_POSSIBLE_NAMES=longitude", "-oo",
                     "Y_POSSIBLE_NAMES=latitude", "-t_srs", "EPSG:32632", source="poles.csv")
        flags = ["--site=all.gpkg", "--candidates=all.gpkg"]
        self.assertIn("--layer=site:site", self.refusal(*flags, "--layer=site"))
        self.assertRegex(self.refusal(*flags, "--layer=pole"), "offers 'site', 'poles'")
        rows = self.plan(*flags, "--layer=site:site", "--layer=candidates:poles")
        self.assertTrue(any(row["name"].startswith("pole ") for row in rows))

    def test_a_changed_part_of_a_shapefile_is_another_input(self):
        self.plan("--site=" + self.convert("a.shp"))
        self.assertIn("a.dbf", self.summary("out")["parameters"]["digests"])


class DamageTest(FormatTest):
    def test_a_damaged_file_gets_our_message(self):
        self.convert("a.gpkg")
        self.convert("a.shp")
        self.pack("a.kmz", {"doc.kml": make_kml(PLACEMARKS)})
        self.pack("a.xlsx", make_workbook({"S": [HEADER, *STATIONS]}))
        self.write("a.kml", make_kml(PLACEMARKS))
        for part in ("a.gpkg", "a.kmz", "a.xlsx", "a.kml", "a.dbf", "a.shx", "a.shp"):
            with self.subTest(part):
                whole = (self.folder / part).read_bytes()
                (self.folder / part).write_bytes(whole[:len(whole) * 7 // 10])
                name = re.sub("dbf|shx", "shp", part)
                message = self.refusal(f"--site={name}")
                self.assertRegex(message, f"^relay-lifetime: {name}.*(damaged|cut off)")
                self.assertNotRegex(message, "ERROR|vsimem")
                (self.folder / part).write_bytes(whole)
        self.assertIn("name the .shp", self.refusal("--site=a.dbf"))
        (self.folder / "a.shx").unlink()
        self.assertIn(".shx beside it", self.refusal("--site=a.shp"))
        self.write("a.kml", make_kml(PLACEMARKS.replace("8.0331,46.5482", "8,0331,46,5482")))
        self.assertRegex(self.refusal("--site=a.kml"), "a.kml:4: .*decimal points")

    def test_what_is_past_a_limit_is_refused(self):
        with zipfile.ZipFile(self.folder / "big.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
            with archive.open("doc.kml", "w") as member:
                for _ in range(257):
                    member.write(bytes(1 << 20))
        self.convert("view.gpkg")
        with sqlite3.connect(self.folder / "view.gpkg") as database:
            database.executescript(
                "CREATE VIEW endless AS WITH RECURSIVE n(fid) AS (SELECT 1 UNION ALL SELECT "
                "fid + 1 FROM n) SELECT fid, 'a' AS name FROM n; INSERT INTO gpkg_contents "
                "(table_name, data_type, identifier) VALUES ('endless', 'attributes', 'endless')")
        database.close()
        laughs = '<!DOCTYPE kml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><kml>&b;</kml>'
        repeats = make_workbook({"S": [[(0,)] * 20] * 50000}, ["x" * 8000])
        for name, words in {
            "big.kmz": "unpacked.*limit of 256 MiB",
            "view.gpkg": "limit of 200000 features",
            self.write("deep.kml", make_kml("<Folder>" * 70 + "</Folder>" * 70)): "limit of 64",
            self.write("many.kml", make_kml("<Placemark/>" * 200001)): "limit of 200000 features",
            self.write("folders.kml", make_kml("<Folder/>" * 2001)): "limit of 2000 folders",
            self.write("laughs.kml", laughs): "entities",
            self.pack("many.zip", {f"{i}.txt": "" for i in range(10001)}): "limit of 10000 files",
            self.pack("repeats.xlsx", repeats): "unpacked.*limit of 256 MiB",
        }.items():
            with self.subTest(name):
                self.assertRegex(self.refusal(f"--site={name}"), f"{name}.*{words}")

    @unittest.skipUnless(sys.platform == "linux", "only Linux holds a process to the cap")
    def test_a_file_that_swells_meets_the_cap_on_memory(self):
        self.convert("a.gpkg")
        with sqlite3.connect(self.folder / "a.gpkg") as database:
            columns = ", ".join(f"hex(zeroblob(400000000 + {i})) AS c{i}" for i in range(8))
            database.executescript(
                f"CREATE VIEW vast AS SELECT 1 AS fid, {columns}; INSERT INTO gpkg_contents "
                "(table_name, data_type, identifier) VALUES ('vast', 'attributes', 'vast')")
        database.close()
        self.assertRegex(self.refusal("--site=a.gpkg"), "a.gpkg: .*(limit of 2 GiB|cannot be read)")
        self.assertLess(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, 2300 << 10)

    def test_nothing_that_a_file_refers_to_is_opened(self):
        origin, asked = self.record_requests()
        address = f"{origin}/other.kml"
        other = self.folder / self.write("other.kml", make_kml(PLACEMARKS))
        links = "".join(f"<NetworkLink><Link><href>{place}</href></Link></NetworkLink>"
                        for place in (address, other, "../other.kml"))
        for name in (self.write("links.kml", make_kml(links)),
                     self.pack("links.kmz", {"doc.kml": make_kml(links)})):
            self.assertRegex(self.refusal(f"--site={name}"), "no points, only 3 unfollowed links")
        styled = PLACEMARKS.replace("<name>", f"<styleUrl>{address}#a</styleUrl><name>")
        self.plan("--site=" + self.write("a.kml", make_kml(styled).replace(
            "<kml", f'<!DOCTYPE kml SYSTEM "{address}"><kml')))
        self.write("a.kml", f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{other}">]><kml>&e;</kml>')
        self.assertIn("entities", self.refusal("--site=a.kml"))
        self.write("a.vrt", f"<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>{other}"
                            "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
        for name in ("a.vrt", address, f"/vsicurl/{address}", "/vsizip/links.kmz/doc.kml"):
            self.refusal(f"--site={name}")

        self.convert("virtual.gpkg", "-nln", "kept")
        with sqlite3.connect(self.folder / "virtual.gpkg") as database:
            database.execute("PRAGMA writable_schema=ON")
            database.execute("INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, ?)", [
                f"CREATE VIRTUAL TABLE v USING VirtualText('{self.folder / 'site.csv'}', "
                "'UTF-8', 1, POINT, DOUBLEQUOTE, ',')"])
            database.execute("INSERT INTO gpkg_contents (table_name, data_type, identifier) "
                             "VALUES ('v', 'attributes', 'v')")
        database.close()
        self.assertRegex(self.refusal("--site=virtual.gpkg", "--layer=v"),
                         "cannot be read|no layer")
        self.convert("grid.shp")
        self.write("grid.prj", 'GEOGCS["a",DATUM["b",SPHEROID["c",6378137,298.25],EXTENSION['
                   f'"PROJ4_GRIDS","{other}"]],PRIMEM["Greenwich",0],'
                   'UNIT["degree",0.0174532925199433]]')
        self.assertIn("refers to another file", self.refusal("--site=grid.shp"))
        self.assertEqual(asked, [])


class WritingTest(FormatTest):
    NAME = "<b>&$[id] ]]> \"é\""

    def setUp(self):
        super().setUp()
        quoted = self.NAME.replace('"', '""')
        self.write("site.csv", "role,name,latitude,longitude,z,rate,antennaHeight\n"
                               "sink,hut,46.5471,8.0338,901,,6\n"
                               f'source,"{quoted}",46.5482,8.0331,904.5,2/min,\n'
                               "source,007,46.5478,8.0352,897,1/min,\n")

    def test_both_files_read_back(self):
        self.write("flat.asc", "ncols 4\nnrows 4\nxllcorner 8\nyllcorner 46.53\ncellsize 0.015\n"
                   + "900 900 900 900\n" * 4)
        for flags in (["--terrain=flat.asc"], []):
            rows = self.plan("--site=site.csv", "--survive=1", "--relays=24", *flags)
            lifetime = self.summary("out")["predicted"]["lifetime"]
            for name in ("deployment.kml", "deployment.gpx"):
                with self.subTest(name, flags=flags):
                    self.lifetime(f"--deployment=out/{name}", "--simulate=false", "--output=again",
                                  *flags)
                    self.assertAlmostEqual(self.summary("again")["predicted"]["lifetime"], lifetime,
                                           delta=1e-6 * lifetime)
                    again = read_csv(self.folder / "again/deployment.csv")
                    self.assertEqual(len(again), len(rows))
                    for one, other in zip(rows, again):
                        for key in ("role", "name", "next", "backup", "antennaHeight", "radio"):
                            self.assertEqual(one[key], other[key])
                        for key in "xyz":
                            self.assertAlmostEqual(float(one[key]), float(other[key]), delta=1e-4)

    def test_kml_has_folders_settings_and_masts(self):
        rows = self.plan("--site=site.csv")
        root = Xml.parse(self.folder / "out/deployment.kml")
        folders = {folder.findtext(KML + "name"): folder.findall(KML + "Placemark")
                   for folder in root.iter(KML + "Folder")}
        self.assertEqual({name: len(marks) for name, marks in folders.items()},
                         {"Sinks": 1, "Sensors": 2, "Relays": len(rows) - 3,
                          "Links": len(rows) - 3})
        hut = folders["Sinks"][0].find(KML + "Point")
        self.assertEqual(hut.findtext(KML + "altitudeMode"), "relativeToGround")
        self.assertEqual(hut.findtext(KML + "coordinates"), "8.0338,46.5471,6")
        self.assertRegex(folders["Relays"][0].findtext(KML + "description"),
                         f"Sends to {rows[3]['next']}<.*Power {rows[3]['txPowerDbm']} dBm")

        sensor = folders["Sensors"][0]
        self.assertEqual(sensor.findtext(KML + "name"), self.NAME)
        title = re.match("<b>([^<>$]*)</b>", sensor.findtext(KML + "description"))
        self.assertEqual(html.unescape(title[1]), self.NAME)
        balloons = {style.get("id"): style.findtext(f"{KML}BalloonStyle/{KML}text")
                    for style in root.iter(KML + "Style")}
        for mark in root.iter(KML + "Placemark"):
            self.assertEqual(balloons[mark.findtext(KML + "styleUrl")[1:]], "$[description]")
        names = [point.findtext(GPX + "name")
                 for point in Xml.parse(self.folder / "out/deployment.gpx").iter(GPX + "wpt")]
        self.assertEqual(names, [row["name"] for row in rows])

    @unittest.skipUnless(shutil.which("gpsbabel"), "needs gpsbabel")
    def test_other_programs_open_them(self):
        rows = self.plan("--site=site.csv")
        for form in ("kml", "gpx"):
            listed = self.execute("ogrinfo", "-ro", "-al", f"out/deployment.{form}")
            self.assertEqual((listed.stdout.count(" POINT "), listed.stderr), (len(rows), ""))
            subprocess.run(["gpsbabel", "-w", "-i", form, "-f", f"out/deployment.{form}", "-o",
                            "unicsv", "-F", "babel.csv"], cwd=self.folder, check=True)
            points = read_csv(self.folder / "babel.csv")
            self.assertEqual(len(points), len(rows))
            for point, row in zip(points, rows):
                self.assertAlmostEqual(float(point["Latitude"]), float(row["latitude"]), delta=1e-6)

    def test_a_site_in_metres_removes_our_files_and_not_the_users(self):
        self.plan("--site=site.csv")
        self.write("out/deployment.gpx", "<gpx/>")
        self.plan("--site=" + self.write("flat.csv", "name,x,y\na,0,0\nb,90,0\n"), "--sink=a",
                  "--rate=1/min")
        self.assertFalse((self.folder / "out/deployment.kml").exists())
        self.assertTrue((self.folder / "out/deployment.gpx").exists())
