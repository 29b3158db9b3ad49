# SPDX-License-Identifier: GPL-2.0-or-later
"""Open report.html in headless Chromium, and use it as a reader would."""

import csv
import http.client
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from test_terrain import QUICK, make_grid

NAME = "</script><img src=x onerror=alert(1)>"
SITE = f"""role,name,x,y,z,rate
sink,=1+1,0,0,0,
source,{NAME},900,100,40,0.6
source,b,700,-600,0,0.3
"""


class Browser:
    """The few WebDriver commands that the test needs."""

    def __init__(self, test, folder):
        driver = subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True)
        test.addCleanup(driver.communicate)
        test.addCleanup(driver.terminate)
        started = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
        self.port = int(next(filter(None, started))[1])
        self.session = "/session"
        flags = [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--window-size=1200,1400",
            f"--user-data-dir={folder}/profile",
        ]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        wanted = {
            "goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags},
            "goog:loggingPrefs": {"browser": "ALL"},
        }
        self.session += "/" + self.send("", capabilities={"alwaysMatch": wanted})["sessionId"]
        test.addCleanup(self.send, "", "DELETE")

    def send(self, command, method="POST", **body):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request(method, self.session + command, json.dumps(body) if body else None)
        response = connection.getresponse()
        value = json.load(response)["value"]
        connection.close()
        if response.status != 200:
            raise RuntimeError(value["message"])
        return value

    def evaluate(self, expression):
        return self.send("/execute/sync", script=f"return {expression}", args=[])

    def text(self, selector):
        return self.evaluate(f"document.querySelector({selector!r}).innerText")

    def centre(self, selector):
        box = self.evaluate(f"document.querySelector({selector!r}).getBoundingClientRect()")
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def point_at(self, selector, click=False):
        self.evaluate(f"document.querySelector({selector!r}).scrollIntoView({{block: 'nearest'}})")
        x, y = self.centre(selector)
        steps = [{"type": "pointerMove", "x": round(x), "y": round(y)}]
        if click:
            steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self.send("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def type_into(self, selector, text):
        (element,) = self.send("/element", using="css selector", value=selector).values()
        self.send(f"/element/{element}/value", text=text)


@unittest.skipUnless(
    shutil.which("chromium") and shutil.which("chromedriver"), "needs chromium and chromedriver"
)
class ReportTest(unittest.TestCase):
    def test_a_reader_finds_the_answer_and_explores_the_map(self):
        folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, folder, ignore_errors=True)
        (folder / "site.csv").write_text(SITE)
        flags = ["--site=site.csv", "--relays=30", "--simulate=false", "--output=out"]
        subprocess.run(
            [os.environ["RELAY_LIFETIME"], *flags], cwd=folder, check=True, capture_output=True
        )
        with open(folder / "out/deployment.csv", newline="") as file:
            rows = {row["name"]: row for row in csv.DictReader(file)}
        relays = [row for row in rows.values() if row["role"] == "relay"]
        drawing = ElementTree.parse(folder / "out/map.svg").getroot()
        self.assertIn("=1+1", "".join(drawing.itertext()))

        browser = Browser(self, folder)
        browser.send("/url", url=(folder / "out/report.html").as_uri())
        self.assertRegex(browser.text("h1"),
                         rf"^With {len(relays) - 2} relays .* lasts about \d")
        self.assertEqual(browser.evaluate("document.querySelectorAll('.view').length"), 2)

        browser.point_at(".view .first")
        hottest = rows[browser.text("#tip strong")]
        self.assertEqual(float(hottest["lifetime"]), min(float(row["lifetime"]) for row in relays))
        self.assertIn(f"{float(hottest['x']):.2f}", browser.text("#tip"))

        def measure_with_scale_bar():
            (x0, y0), (x1, y1) = browser.centre(".view .first"), browser.centre(".view .sink")
            pixels, label = browser.evaluate(
                "[document.querySelector('.scale path').getBoundingClientRect().width,"
                " document.querySelector('.scale text').textContent]"
            )
            apart = abs(complex(x1 - x0, y1 - y0))
            return apart, apart / pixels * float(label.removesuffix(" m"))

        metres = abs(complex(float(hottest["x"]), float(hottest["y"])))
        before, measured = measure_with_scale_bar()
        self.assertAlmostEqual(measured / metres, 1, delta=0.03)
        browser.point_at(".tools button", click=True)
        after, measured = measure_with_scale_bar()
        self.assertAlmostEqual(after / before, 2, delta=0.01)
        self.assertAlmostEqual(measured / metres, 1, delta=0.03)

        browser.type_into(".installer input", "<img")
        self.assertEqual(browser.text(".installer td"), rows[NAME]["next"])
        self.assertEqual(browser.text(".installer td + td"), NAME)
        self.assertEqual(browser.evaluate("document.images.length"), 0)
        # An error in the script, or any attempt to load something, would be logged.
        self.assertEqual(browser.send("/se/log", type="browser"), [])

    def test_a_reader_sees_the_ground_under_a_link(self):
        folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, folder, ignore_errors=True)
        (folder / "ridge.asc").write_text(make_grid())
        (folder / "site.csv").write_text(
            f"role,name,x,y\nsink,{NAME},600,1000\nsource,far,2600,900\n")
        (folder / "poles.csv").write_text("name,x,y\ncrest,1500,1000\n")
        flags = ["--site=site.csv", "--terrain=ridge.asc", "--candidates=poles.csv", "--output=out"]
        subprocess.run(
            [os.environ["RELAY_LIFETIME"], *flags, *QUICK], cwd=folder, check=True,
            capture_output=True
        )
        browser = Browser(self, folder)
        browser.send("/url", url=(folder / "out/report.html").as_uri())
        relief = browser.evaluate(
            "(async () => { const image = new Image();"
            " image.src = document.querySelector('.view image').href.baseVal;"
            " await image.decode(); return [image.src.slice(0, 14), image.width]; })()"
        )
        self.assertEqual(relief[0], "data:image/png")
        self.assertGreater(relief[1], 50)

        def read_profile():
            return browser.evaluate(
                "[...document.querySelectorAll('.profile text')].map(text => text.textContent)")

        def measure(selector):
            return browser.evaluate(f"document.querySelector('.profile {selector}').getBBox()")

        with open(folder / "out/deployment.csv", newline="") as file:
            margins = {row["name"]: float(row["margin"])
                       for row in csv.DictReader(file) if row["margin"]}
        self.assertEqual(read_profile()[0], min(margins, key=margins.get))
        browser.type_into(".profile select", "r1")
        self.assertEqual(read_profile()[:4], ["r1", "0 m", "crest", "1105 m"])
        browser.evaluate("document.querySelector('.view').scrollIntoView()")
        x, y = browser.centre(".view .sink")
        steps = [{"type": "pointerMove", "x": round(x) + 60, "y": round(y)},
                 {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}]
        browser.send("/actions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])
        self.assertEqual(read_profile()[:4], ["crest", "0 m", NAME, "900 m"])
        # The line of sight falls 200 m, and the zone's radius is half the root of 0.345 m x 900 m.
        sight = measure(".sight")
        widest = browser.evaluate(
            "(points => Math.max(...points.map((at, i) => points.at(-1 - i).y - at.y)))"
            "([...document.querySelector('.profile .fresnel').points])")
        self.assertAlmostEqual(widest / sight["height"] * 200, (0.3454 * 900) ** 0.5, delta=0.2)
        self.assertAlmostEqual(measure(".ground")["width"], sight["width"], delta=0.1)
        self.assertEqual(browser.evaluate("performance.getEntriesByType('resource')"
                                          ".filter(entry => !entry.name.startsWith('data:'))"), [])
        self.assertEqual(browser.send("/se/log", type="browser"), [])


if __name__ == "__main__":
    unittest.main()
