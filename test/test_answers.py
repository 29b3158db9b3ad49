# SPDX-License-Identifier: GPL-2.0-or-later
"""What an engineer builds from: the answer, the saved plan, its powers, and its warnings."""

import html
import math
import os
import random
import re
import shutil
import unittest

from programs import CHECKOUT, ProgramTest, read_csv

FORK = "name,lat,lon\nbase,45.2011,13.4011\nfar,45.2049,13.4063\nmid,45.2003,13.4051\n"
QUIET = ["--site=fork.csv", "--sink=base", "--rate=10min", "--radio=cc2420"]
LEVELS = [-25, -15, -10, -7, -5, -3, -1, 0]


def get_loss(a, b):
    """By the figures of radios/cc2420.txt."""
    distance = math.dist(*([float(node[axis]) for axis in "xyz"] for node in (a, b)))
    return 40.2 + 25 * math.log10(max(1, distance))


class AnswerTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "fork.csv").write_text(FORK)

    def plan(self, *flags, output="out", **options):
        self.done = self.lifetime(*flags, "--simulate=false", f"--output={output}", **options)
        return self.summary(output) if self.done.returncode == 0 else self.done.stderr


class OpeningTest(AnswerTest):
    def test_terminal_and_page_open_with_the_answer(self):
        (self.folder / "fork.csv").write_text(FORK + "twin,45.2003,13.4051\n")
        summary = self.plan(*QUIET, "--targetLifetime=1y")
        rows = read_csv(self.folder / "out/deployment.csv")
        own = len({row["next"] for row in rows if row["role"] == "source"})
        self.assertEqual(summary["extraRelays"], summary["relays"] - own)
        first = self.done.stdout.splitlines()[0]
        self.assertRegex(first, rf"^With {summary['extraRelays']} relays beyond the sources' own "
                                r".* 1.37 years \(predicted\), limited by idle listening")
        page = (self.folder / "out/report.html").read_text().split("<body")[1]
        self.assertEqual(html.unescape(re.search(r">([^<\s][^<]*)<", page)[1]), first)

    def test_a_proof_is_not_claimed_for_the_plan(self):
        summary = self.plan("--sources=6", "--exact=true", "--radio=first-order")
        hops = [float(row["range"] or 0) for row in read_csv(self.folder / "out/deployment.csv")]
        self.assertAlmostEqual(summary["deployedLength"], sum(hops), places=2)
        self.assertGreater(sum(hops), 1.1 * summary["tree"]["length"])
        self.assertIn("the plan itself is not proven", self.done.stdout)
        self.assertNotIn("proven optimal", self.done.stdout)


class SavedPlanTest(AnswerTest):
    def test_every_plan_reads_back_from_each_file_and_the_installers_decimals(self):
        chance = random.Random(3)
        for case in range(6):
            rows = [f"n{i},{61 + chance.uniform(0, 0.003)},{8 + chance.uniform(0, 0.006)}"
                    for i in range(3 + case)]
            (self.folder / "fork.csv").write_text("\n".join(["name,lat,lon", *rows]))
            made = self.plan("--site=fork.csv", "--sink=n0", "--rate=10min", "--radio=cc2420",
                             "--targetLifetime=1y", f"--survive={case % 2}", "--effort=0.2")
            rows = read_csv(self.folder / "out/deployment.csv")
            for row in rows:
                row.update(x="", y="", **{key: f"{float(row[key]):.7f}"
                                          for key in ("latitude", "longitude")})
            self.write_rows("built.csv", rows)
            for path in ("out/deployment.csv", "out/deployment.geojson", "built.csv"):
                with self.subTest(case=case, path=path):
                    read = self.plan(f"--deployment={path}", output="read")
                    self.assertAlmostEqual(read["predicted"]["lifetime"]
                                           / made["predicted"]["lifetime"], 1, delta=1e-4)
                    self.assertNotIn("fade margin", self.done.stdout)

    def test_a_hop_is_refused_only_if_it_cannot_work(self):
        for hop, words in ((61.9, None), (62, "margin of 9.99 dB"), (90, "margin of 5.94 dB"),
                           (155, "margin of 0.04 dB"), (156, "below the sensitivity")):
            with self.subTest(hop):
                (self.folder / "plan.csv").write_text(
                    f"role,name,x,y,rate,next\nsink,k,0,0,,\nsource,s,{hop},0,1,r\n"
                    f"relay,r,{hop},0,,k\n")
                self.plan("--deployment=plan.csv", "--radio=cc2420", status=2 * (hop > 155))
                said = self.done.stdout + self.done.stderr
                self.assertIn(words, said) if words else self.assertNotIn("margin", said)

    def test_a_plan_remembers_its_radio_and_every_override(self):
        profile = (CHECKOUT / "radios/cc2420.txt").read_text()
        for flags in (["--radio=cc2420"], ["--radio=first-order", "--alpha=3.5"],
                      ["--radio=own.txt", "--battery=1Wh", "--payloadBytes=40", "--fadeMargin=3"]):
            with self.subTest(flags):
                (self.folder / "own.txt").write_text(profile.replace("= cc2420", '= =a;"b",c'))
                made = self.plan(*QUIET[:3], *flags)
                (self.folder / "own.txt").unlink()
                for path in ("out/deployment.geojson", "out/deployment.csv"):
                    read = self.plan(f"--deployment={path}", output="read")
                    self.assertAlmostEqual(read["predicted"]["lifetime"]
                                           / made["predicted"]["lifetime"], 1, places=4)
                self.assertEqual(read["numerical"], made["numerical"])
                recorded = [f"--{name}={value}" for name, value in read["parameters"].items()
                            if name not in ("versions", "digests")]
                again = self.plan(*recorded, output="again")
                self.assertEqual(again["predicted"], made["predicted"])

    def test_another_radio_is_used_when_asked_for_with_a_warning(self):
        made = self.plan(*QUIET)
        plan = "--deployment=out/deployment.csv"
        other = self.plan(plan, "--radio=paper", output="read")
        self.assertAlmostEqual(other["battery"], 0.12168)
        self.assertIn("made for the radio 'cc2420'", other["notes"][-1])
        halved = self.plan(plan, "--battery=13500J", output="read")
        self.assertAlmostEqual(halved["predicted"]["lifetime"] / made["predicted"]["lifetime"], 0.5)
        rows = read_csv(self.folder / "out/deployment.csv")
        for cell, status, words in (("", 0, "does not say which radio"),
                                    ("{", 2, "empty that cell"),
                                    ("site.csv", 2, "neither a built-in radio")):
            self.write_rows("edited.csv", [{**row, "radio": cell} for row in rows])
            self.plan("--deployment=edited.csv", output="read", status=status)
            self.assertIn(words, self.done.stdout + self.done.stderr)

    def test_a_sweep_keeps_the_plans_radio_apart_from_the_default(self):
        made = self.plan(*QUIET)
        for flags, same in (([], True), (["--radio=paper"], False), ([], True)):
            self.sweep("--deployment=out/deployment.csv", *flags, "--output=swept")
            row, = read_csv(self.folder / "swept/results.csv")
            self.assertEqual(float(row["predictedLifetime"]) == made["predicted"]["lifetime"], same)

    def test_acknowledgements_reach_every_sender(self):
        self.plan(f"--site={CHECKOUT}/scenarios/bridge.csv", "--radio=cc2420", "--relays=110",
                  "--survive=1", "--effort=0.1")
        nodes = {row["name"]: row for row in read_csv(self.folder / "out/deployment.csv")
                 if row["role"] != "source"}
        louder = 0
        for name, node in nodes.items():
            losses = [get_loss(node, other) for other in nodes.values()
                      if name in (other["next"], other["backup"])]
            needed = losses and next(dbm for dbm in LEVELS if dbm - max(losses) >= -85 - 1e-6)
            self.assertEqual(node["ackPowerDbm"], str(needed) if losses else "")
            if node["role"] == "relay":
                self.assertAlmostEqual(float(node["margin"]), 95 + float(node["txPowerDbm"])
                                       - get_loss(node, nodes[node["next"]]), places=4)
                louder += bool(losses) and needed > float(node["txPowerDbm"])
        self.assertGreater(louder, 0)
        self.assertIn("Ack power (dBm)", (self.folder / "out/report.html").read_text())


class SettingsTest(AnswerTest):
    def test_values_may_have_their_units(self):
        typed = self.plan(*QUIET, "--dutyCycle=0.7%", "--lossRate=10 %", "--fadeMargin=6dB",
                          "--rate=2/20min")
        self.assertEqual([typed["parameters"][name] for name in ("dutyCycle", "lossRate",
                                                                 "fadeMargin")], [0.007, 0.1, 6])
        plain = self.plan(*QUIET, "--dutyCycle=0.007", "--lossRate=0.1", "--fadeMargin=6")
        self.assertEqual(typed["predicted"], plain["predicted"])

    def test_every_attribute_changes_the_run_or_is_refused(self):
        # Heavy loss and traffic, and a relay that fails, give every timer and limit work to do.
        (self.folder / "plan.csv").write_text(
            "role,name,x,y,rate,next,backup\nsink,k,0,0,,,\nsource,s,90,0,30,a,\n"
            "source,t,90,9,30,b,\nrelay,a,90,0,,c,d\nrelay,b,90,9,,d,\nrelay,c,60,0,,d,\n"
            "relay,d,30,0,,k,\n")

        def run(*flags, status=0):
            done = self.lifetime("--deployment=plan.csv", "--lossRate=0.6", "--battery=0.03J",
                                 "--until=first-death", "--killRelay=c", "--killTime=17",
                                 "--pcap=air", "--output=run", *flags, status=status)
            captures = sorted(path.read_bytes() for path in self.folder.glob("air-*"))
            return done.stderr if status else (self.summary("run")["simulated"], captures)

        refused = {"Power": "--kits",
                   "InitialEnergy": "--battery", "SupplyVoltage": "--radio", "Rate": "--rate",
                   "Poisson": "--traffic", "LinkLayer": "--access", "MaxPackets": "stop",
                   "StatusInterval": "stop", "MaxStatusReports": "stop",
                   "BurstSize": "--burstSize", "EnergyModel": "cannot be",
                   "EnergySource": "cannot be"}
        rival = ["--access=csma", "--routing=energy-aware", "--killTime=1000", "--lossRate=0"]
        needs = {"FeedLimit": ("--traffic=bursts", ["--traffic=bursts"]),
                 "Interval": ("--routing", rival), "Exponent": ("--routing", rival)}
        values = {"Cutoff": "-80", "Jitter": "0", "SolicitGrowth": "9", "RoundTime": "9s",
                  "MaxUnanswered": "0", "LinkLayer": "ns3::relay::CsmaLinkLayer", "StartTime": "9s",
                  "FirstSolicit": "0.1s", "LastSolicit": "0.1s", "Interval": "0.1s",
                  "Exponent": "0"}
        # Relays ask for the start message only if it is late.
        late = "--ns3::relay::Collector::StartTime=12s"
        plain = run(late)
        (self.folder / "slow.csv").write_text(
            "role,name,x,y,rate,next\nsink,k,0,0,,\nsource,s,90,0,0.1,a\nrelay,a,90,0,,c\n"
            "relay,c,60,0,,k\n")
        tsch = ["--deployment=slow.csv", "--radio=nrf52840", "--lossRate=0.3", "--battery=25J",
                "--killTime=10min"]
        tsch_values = {"MaxRetries": 1, "KeepAlives": "false", "MaxControlPeriod": "5s",
                       "MaxBatch": 1, "SearchPatience": 0, "MeanTemperature": -20,
                       "DailySwing": 30, "SunSwing": 0}
        for_other_stacks = {"MaxRetries": "TschLinkLayer", "SearchPatience": "TschLinkLayer",
                            "QueueSize": "Forwarder", "ReceiveErrorModel": "cannot be",
                            "Transceiver": "cannot be"}
        plain_tsch = run(*tsch)
        names = set(re.findall(r"--(ns3::relay::\w+::\w+)=\[", "".join(
            self.lifetime(f"--PrintAttributes={type}").stdout
            for type in re.findall(r"ns3::relay::\w+", self.lifetime("--PrintTypeIds").stdout))))
        self.assertGreaterEqual(len(names), 35)
        for name in sorted(names):
            short = name.split("::")[-1]
            flag = f"--{name}={values.get(short, 1)}"
            with self.subTest(name):
                if short in refused:
                    self.assertIn(refused[short], run(flag, status=2))
                elif short in needs:
                    remedy, flags = needs[short]
                    self.assertIn(remedy, run(flag, status=2))
                    self.assertTrue(run(*flags, flag) != run(*flags))
                elif "::TschNetDevice::" in name and short in for_other_stacks:
                    self.assertIn(for_other_stacks[short], run(*tsch, flag, status=2))
                elif "::Tsch" in name:
                    self.assertIn("--access=tsch", run(flag, status=2))
                    flag = f"--{name}={tsch_values[short]}"
                    self.assertTrue(run(*tsch, flag) != plain_tsch)
                elif short != "SkipBystanders":  # Which is meant to change nothing but the speed
                    self.assertTrue(run(late, flag) != plain)

    def test_an_attribute_that_nothing_would_use_is_refused(self):
        for flags, remedy in [
            (["--ns3::relay::NeighbourChannel::Cutoff=-120", "--channel=stock"], "--channel=fast"),
            (["--ns3::relay::SourceApplication::Jitter=0", "--traffic=poisson"],
             "--traffic=periodic"),
            (["--ns3::relay::Collector::StartTime=5s"], "--until=first-death"),
            (["--ns3::LogDistancePropagationLossModel::Exponent=3"], None),
            (["--ns3::FriisPropagationLossModel::Frequency=868e6"], None),
        ]:
            with self.subTest(flags):
                said = self.lifetime("--site=site.csv", *flags, status=2).stderr
                self.assertIn(flags[0].split("=")[0], said)
                if remedy:
                    self.assertIn(remedy, said)
                    self.lifetime("--site=site.csv", *flags, remedy)
        swept = self.sweep("--sources=2", "--ns3::relay::Battery::InitialEnergy=1,2", status=2)
        self.assertIn("--battery", swept.stderr)

    def test_a_flag_with_nothing_to_do_is_named(self):
        self.assertEqual(self.plan("--site=site.csv")["notes"], [])
        for flags in (["--dutyCycle=1%"], ["--timeLimit=5"], ["--traffic=poisson"],
                      ["--ns3::relay::Forwarder::QueueSize=9"],
                      ["--loadModel=paper", "--strategy=full-traffic-aware"]):
            self.assertIn(flags[0].split("=")[0] + " has no effect",
                          self.plan("--site=site.csv", *flags)["notes"][-1])

    def test_a_duty_cycle_that_is_too_low_gets_the_one_that_would_do(self):
        (self.folder / "plan.csv").write_text(
            "role,name,x,y,rate,next\nsink,k,0,0,,\nsource,s,100,0,2,a\n"
            "relay,a,100,0,,b\nrelay,b,50,0,,k\n")
        # Two frames and two acknowledgements a second; and every other slot.
        for access, share in (("csma", 2 * (936 + 88) / 250e3), ("slotted", 0.5)):
            flags = ["--deployment=plan.csv", "--radio=cc2420", f"--access={access}"]
            notes = " ".join(self.plan(*flags, "--dutyCycle=0")["notes"])
            self.assertNotIn("lower duty cycle", notes)
            advised = re.findall(r"cannot carry.*?--dutyCycle=([\d.]+)%", notes)[-1]
            self.assertAlmostEqual(float(advised) / 100 / share, 1.006, delta=0.006)
            notes = " ".join(self.plan(*flags, f"--dutyCycle={advised}%")["notes"])
            self.assertNotIn("cannot carry", notes)


@unittest.skipUnless(shutil.which("tshark"), "needs tshark")
class CaptureTest(ProgramTest):
    def test_wireshark_finds_nothing_bad_or_malformed(self):
        self.lifetime("--site=site.csv", "--relays=8", "--lossRate=0.4", "--pcap=air",
                      "--battery=2J", "--until=first-death")
        first_bytes = set()
        for path in sorted(self.folder.glob("air-*.pcap"))[::2]:
            fields = ["wpan.fcs_ok", "_ws.expert.message", "_ws.malformed", "data.data"]
            lines = self.execute("tshark", "-n", "-r", path, "-T", "fields",
                                 *(word for field in fields for word in ("-e", field)),
                                 env={**os.environ, "HOME": str(self.folder)}).stdout.splitlines()
            self.assertTrue(lines)
            for line in lines:
                self.assertRegex(line, r"^(1|True)\t\t\t")
                first_bytes.add(line.split("\t")[3][:2])
        self.assertLessEqual({"20", "22", "24"}, first_bytes, "data, requests and the start")
