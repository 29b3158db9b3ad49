# SPDX-License-Identifier: GPL-2.0-or-later
"""Plans that break a rule of their band get a note, and lawful ones get none."""

import re

from programs import CHECKOUT, ProgramTest

PLACES = {"alps": (46.5, 8), "cascades": (46.2, -122.2), "andes": (-33, -70),
          "greenland": (67, -50), "tasmania": (-42, 146)}


class RadioLawTest(ProgramTest):
    def breaches(self, *flags, radio="cc1312", place=None, **keys):
        """The notes on one hop of 1.4 km, which takes a cc1312's top power."""
        if keys:
            lines = (CHECKOUT / "radios" / f"{radio}.txt").read_text().splitlines()
            lines = [line for line in lines if line.split(" ")[0] not in keys]
            radio = self.folder / "radio.txt"
            radio.write_text("\n".join(lines + [f"{key} = {keys[key]}" for key in keys]))
        north, east = PLACES.get(place, (0, 0))
        (self.folder / "hop.csv").write_text(
            f"role,name,lat,lon\nsink,hut,{north},{east}\nsource,a,{north + 0.0126},{east}\n"
            if place else "role,name,x,y\nsink,hut,0,0\nsource,a,1400,0\n")
        self.lifetime("--site=hop.csv", "--rate=10min", "--relays=1", f"--radio={radio}", *flags,
                      "--simulate=false", "--output=out")
        return self.read_breaches()

    def read_breaches(self):
        self.result = self.summary("out")
        notes = [note for note, finding in zip(self.result["notes"], self.result["findings"])
                 if finding["kind"] == "unlawful"]
        for note in notes:
            self.assertIn("not legal advice", note)
        return " ".join(notes)

    def test_air_time_goes_by_the_sub_band(self):
        limits = {"433.92": 10, "864": 0.1, "865": 1, "868.3": 1, "869": 0.1, "869.525": 10,
                  "869.85": 1}
        for rate in ("9s", "1s"):
            for megahertz, limit in limits.items():
                notes = self.breaches(f"--rate={rate}", frequency=f"{megahertz} MHz")
                share = 100 * self.result["schedule"]["greatestAirTime"]
                self.assertAlmostEqual(share, 0.23 if rate == "9s" else 1.95, delta=0.1)
                self.assertEqual(f"duty cycle at {megahertz} MHz is {limit}%" in notes,
                                 share > limit, (rate, megahertz, notes))
        self.assertIn("outside the ranges", self.breaches(frequency="869.3 MHz"))

    def test_a_saved_radio_keeps_only_a_limit_of_its_own(self):
        self.assertEqual(self.breaches("--rate=9s", frequency="864 MHz", airTimeLimit="1 %"), "")
        plan = (self.folder / "out/deployment.csv").read_text()
        # Release 1.1.0 saved the 1% of the whole band, with no such mark.
        for text, is_noted in ((plan, False), (re.sub(r',""hasOwn\w+"":true', "", plan), True)):
            (self.folder / "plan.csv").write_text(text)
            self.lifetime("--deployment=plan.csv", "--simulate=false", "--output=out")
            self.assertEqual("is 0.1%" in self.read_breaches(), is_noted)

    def test_radiated_power_counts_the_antenna(self):
        self.assertEqual(self.breaches(radio="sx1262", antennaGain="2.15 dBi"), "")
        self.assertIn("leaves 10.15 dBm", self.breaches(radio="sx1262", antennaGain="6 dBi"))
        self.assertEqual(self.breaches(radio="sx1262", antennaGain=6, frequency="869.525 MHz"), "")
        self.assertIn("leaves 12.15 dBm", self.breaches(frequency="433.92 MHz"))
        self.assertEqual(self.breaches(radio="sx1262-915", antennaGain="22 dBi"), "")
        self.assertIn("leaves 13 dBm", self.breaches(radio="sx1262-915", antennaGain="23 dBi"))
        self.assertIn("leaves 30 dBm", self.breaches(radio="sx1262-915", level="31 dBm, 900 mA"))

    def test_american_channels_and_dwell_time(self):
        self.assertIn("asks for 50 channels", self.breaches(frequency="915 MHz"))
        self.assertEqual(self.breaches(frequency="915 MHz", channels=50), "")
        self.assertIn("asks for 25", self.breaches(radio="sx1262-915", bandwidth="250 kHz",
                                                   channels=8))
        self.assertEqual(self.breaches(radio="sx1262-915", bandwidth="500 kHz", channels=8), "")
        self.assertIn("dwell time of 400 ms", self.breaches(radio="sx1262-915", spreadingFactor=9))
        self.assertIn("dwell time", self.breaches("--rate=2", frequency="915 MHz", channels=1))

    def test_the_band_must_suit_the_place(self):
        for place, lawful in (("alps", ["cc1312"]), ("greenland", ["cc1312", "cc1312-915"]),
                              ("cascades", ["cc1312-915"]), ("andes", ["cc1312-915"]),
                              ("tasmania", ["cc1312", "cc1312-915"])):
            for radio in ("cc1312", "cc1312-915"):
                self.assertEqual(self.breaches(radio=radio, place=place) == "", radio in lawful)
        for radio in ("cc1312", "sx1262"):
            remedy = re.search(r"--radio=([\w-]+)", self.breaches(radio=radio, place="cascades"))[1]
            self.assertEqual(remedy, f"{radio}-915")
            self.assertEqual(self.breaches(radio=remedy, place="cascades"), "")

    def test_the_american_radios_deliver(self):
        for radio in ("cc1312-915", "sx1262-915"):
            self.lifetime(f"--site={CHECKOUT}/scenarios/valley.csv", f"--radio={radio}",
                          "--relays=20", "--effort=0.1", "--maxEvents=3000000", "--output=out")
            self.assertEqual(self.read_breaches(), "")
            self.assertEqual(self.result["simulated"]["deliveredShare"], 1)
            self.assertAlmostEqual(self.result["simulated"]["lifetime"] /
                                   self.result["predicted"]["lifetime"], 1, delta=0.02)
