# SPDX-License-Identifier: GPL-2.0-or-later
"""A user's own planner, path loss, link layer and nodes, as in the examples; logs; and layers."""

import os
import re
import shutil

from programs import CHECKOUT, STRATEGIES, ProgramTest, read_csv


class SeamsTest(ProgramTest):
    def test_a_planner_runs_through_the_report_and_the_simulator(self):
        self.execute(os.environ["RELAY_OWN_PLANNER"], "--site=site.csv", "--strategy=all",
                     "--output=out")
        results = self.summary("out")["results"]
        self.assertEqual(list(results), [*STRATEGIES, "straight"])
        own = results["straight"]
        # It does what the paper's Direct-Connection does.
        self.assertAlmostEqual(own["numerical"]["lifetime"]
                               / results["direct-connection"]["numerical"]["lifetime"], 1)
        self.assertAlmostEqual(own["simulated"]["lifetime"] / own["predicted"]["lifetime"], 1,
                               delta=0.02)
        self.assertIn("straight", (self.folder / "out/report.html").read_text())
        self.lifetime("--deployment=out/straight/deployment.csv", "--simulate=false")
        self.assertIn("choose from", self.lifetime("--strategy=straight", status=2).stderr)

    def test_a_planner_runs_through_a_sweep(self):
        done = self.execute(os.environ["RELAY_OWN_PLANNER"], "sweep", "--sources=2,3",
                            "--topologies=3", "--strategy=straight,max-lifetime", "--output=out")
        rows = read_csv(self.folder / "out/results.csv")
        self.assertEqual([row["strategy"] for row in rows], ["straight", "max-lifetime"] * 6)
        self.assertEqual({row["status"] for row in rows}, {"done"})
        self.assertIn("straight", done.stdout)

    def test_a_link_layer_reaches_the_prediction_and_the_simulation(self):
        flags = ["--site=site.csv", "--strategy=direct-connection", "--lossRate=0.05"]
        program = os.environ["RELAY_OWN_LINK_LAYER"]
        self.execute(program, *flags, "--access=ns3::OneShotLinkLayer", "--output=own")
        self.execute(program, *flags, "--access=slotted", "--output=ours")
        own, ours = self.summary("own"), self.summary("ours")
        self.assertEqual(own["simulated"]["hopRetransmissions"], 0)
        self.assertGreater(own["simulated"]["endToEndRetransmissions"], 0)
        # What it saves in retries, it more than pays in packets that their source sends again.
        self.assertLess(own["predicted"]["lifetime"], 0.8 * ours["predicted"]["lifetime"])
        self.assertAlmostEqual(own["simulated"]["lifetime"] / own["predicted"]["lifetime"], 1,
                               delta=0.1)

    def test_a_path_loss_takes_more_relays_and_they_last(self):
        said = self.execute(os.environ["RELAY_OWN_PATH_LOSS"]).stdout
        (few, first), (more, second) = re.findall(r"(\d+) relays last ([\d.]+) s", said)
        self.assertGreater(int(more), int(few))
        self.assertGreater(min(float(first), float(second)), 0.98 * 3600)

    def test_packets_reach_the_callback(self):
        said = self.execute(os.environ["RELAY_OWN_NODES"]).stdout
        self.assertEqual(re.findall("says: (.*)", said),
                         ["the river is at 1.2 m", "the river is at 1.4 m"])


class LoggingTest(ProgramTest):
    def test_every_component_speaks_in_a_build_with_logs_and_none_in_another(self):
        components = [name for path in CHECKOUT.glob("[mh]*/**/*.cc")
                      for name in re.findall(r'NS_LOG_COMPONENT_DEFINE\("(\w+)"', path.read_text())]
        self.assertGreater(len(components), 15)
        environment = {**os.environ,
                       "NS_LOG": ":".join(f"{name}=level_all|prefix_func" for name in components)}
        (self.folder / "near.csv").write_text(
            "role,name,x,y\nsink,base,0,0\nsource,elm,300,0\nsource,oak,20,-190\n")
        (self.folder / "poles.csv").write_text("name,x,y\n" + "".join(
            f"p{x}_{y},{x},{6 - y}\n" for x in range(3, 320, 40) for y in range(3, 240, 40)))
        (self.folder / "s.csv").write_text("from,to,lossDb\nbase,elm,95\n")
        (self.folder / "kits.csv").write_text("name,price,harvest\na,1,1 nW\nb,2,2 nW\n")
        near = ["--site=near.csv", "--rate=1/min", "--effort=0.1"]
        said = "".join(self.lifetime(*flags, env=environment).stderr for flags in [
            ["--site=site.csv", "--relays=4", "--sink=0,0;-900,0", "--battery=1J"],
            [*near, "--radio=nrf52840", "--battery=2J", "--targetLifetime=1h"],
            [*near, "--radio=cc2420", "--candidates=poles.csv", "--relays=12", "--simulate=false"],
            [*near, "--radio=cc1312", "--chance=90%", "--survey=s.csv", "--simulate=false"],
            [*near, "--radio=nrf52840", "--battery=2J", "--targetLifetime=1h", "--kits=kits.csv"],
            ["--sources=4", "--access=csma", "--simulate=false", "--effort=0.1"],
            [*near, "--access=csma", "--routing=energy-aware", "--radio=first-order", "--until=9"],
        ])
        # These speak only of a path loss of the user's, or when the search's plan is bettered.
        seldom = {"RelayPropagation", "RelayMaxLifetime", "RelayMarginSearch"}
        spoke = {name for name in components if f"{name}:" in said}
        self.assertEqual(spoke - seldom,
                         set(components) - seldom if os.environ.get("RELAY_CHECKS") else set())


class LayersTest(ProgramTest):
    def test_the_check_of_includes_finds_each_kind_of_fault(self):
        for part in ("model", "helper", "utils"):
            shutil.copytree(CHECKOUT / part, self.folder / part)
        shutil.copy(CHECKOUT / "CMakeLists.txt", self.folder)
        check = [CHECKOUT / "utils/check-includes", self.folder]
        self.execute(*check)
        for name, line, words in [
            ("model/site/relay-bounds.h", '#include "relay-csv.h"\n#include "ns3/relay-site-io.h"',
             "may not include relay-site-io.h"),
            ("helper/report/relay-map.cc", '#include "relay-study.h"', "may not include"),
            ("model/site/relay-site.h", '#include "relay-bounds.h"', "which is internal"),
            ("model/planning/relay-tasks.cc", '#include "ns3/simulator.h"', "the planner may not"),
            ("model/io/relay-zones.cc", 'auto text = "give --units";', "names a flag"),
            ("utils/layers.txt", "model/new helper/later", "after the folders"),
        ]:
            with self.subTest(name):
                before = (self.folder / name).read_text()
                (self.folder / name).write_text(before + line + "\n")
                said = self.execute(*check, status=1).stderr
                (self.folder / name).write_text(before)
                self.assertIn(words, said)
