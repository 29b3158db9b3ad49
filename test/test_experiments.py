# SPDX-License-Identifier: GPL-2.0-or-later
"""What a researcher does: raw results, other ends, traces, rival routing, replications and UDP."""

import os
import re
import statistics

from programs import ProgramTest, read_csv

SMALL = ["--site=site.csv", "--relays=8", "--strategy=full-traffic-aware", "--battery=2"]


class RawResultsTest(ProgramTest):
    def test_the_tables_agree_with_the_summary_and_the_page_plots_them(self):
        self.lifetime(*SMALL, "--packets=true", "--output=out")
        run = self.summary("out")["simulated"]
        nodes, series, packets, delays = (read_csv(self.folder / f"out/{name}.csv")
                                          for name in ("nodes", "series", "packets", "delays"))
        self.assertEqual(len(nodes), 8)
        self.assertEqual([(row["name"], float(row["depletedAt"])) for row in nodes
                          if row["depletedAt"]], [(run["firstDepleted"], run["lifetime"])])
        for row in nodes:
            self.assertAlmostEqual(sum(float(row[key]) for key in
                                       ["residualEnergy", *run["firstDepletedEnergy"]]), 2)
        self.assertEqual(float(series[-1]["time"]), run["endTime"])
        self.assertEqual([series[0]["liveRelays"], series[-1]["liveRelays"]], ["8", "7"])
        self.assertEqual(len(packets), run["generated"])
        waits = [float(row["deliveredAt"]) - float(row["generatedAt"]) for row in packets
                 if row["deliveredAt"]]
        self.assertAlmostEqual(statistics.mean(waits), run["meanDelay"])
        self.assertAlmostEqual(statistics.median_low(waits) / run["medianDelay"], 1, delta=0.002)
        self.assertEqual(float(delays[95]["delay"]), run["delay95"])
        page = (self.folder / "out/report.html").read_text()
        for title in ("Energy left", "Live relays", "Connected sources", "within a delay"):
            self.assertRegex(page, f'aria-label="[^"]*{title}')

        # Nothing of that run is left to be taken for the next one's.
        self.lifetime(*SMALL, "--simulate=false", "--output=out")
        self.assertEqual({path.name for path in self.folder.glob("out/*.csv")},
                         {"deployment.csv", "survey-form.csv"})

    def test_an_extrapolated_run_says_what_its_tables_show(self):
        done = self.lifetime(*SMALL, "--batteryScale=0.1", "--output=out")
        self.assertIn("really simulated", done.stdout)
        self.assertIn("not the extrapolated life", (self.folder / "out/report.html").read_text())

    def test_a_file_of_the_users_keeps_its_name_and_a_name_stays_text(self):
        site = (self.folder / "site.csv").read_text().replace(",a,", ",=a,")
        (self.folder / "nodes.csv").write_text(site)
        (self.folder / "series.csv").write_text("mine\n")
        for _ in range(2):
            done = self.lifetime(*SMALL[1:], "--site=nodes.csv", "--packets=true", "--output=.")
        self.assertIn("simulated-nodes.csv", done.stdout)
        self.assertEqual((self.folder / "nodes.csv").read_text(), site)
        self.assertEqual((self.folder / "series.csv").read_text(), "mine\n")
        self.assertEqual(len(read_csv(self.folder / "simulated-nodes.csv")), 8)
        self.assertEqual({row["source"] for row in read_csv(self.folder / "packets.csv")},
                         {"'=a", "b"})


class FlagsTest(ProgramTest):
    def test_each_end_is_spelt_one_way_and_reached(self):
        for typed, spelt in [("1 min", "60s"), ("DEAD:0.25", "dead:25%"),
                             ("connected:100%", "connected:100%")]:
            done = self.lifetime(*SMALL, f"--until={typed}", "--output=out")
            self.assertEqual(self.summary("out")["parameters"]["until"], spelt)
            self.assertIn("The run ended after", done.stdout)
            last = read_csv(self.folder / "out/series.csv")[-1]
            self.assertTrue({"60s": last["time"] == "60", "dead:25%": last["liveRelays"] == "6",
                             "connected:100%": int(last["connectedSources"]) < 2}[spelt], last)

    def test_bad_requests_name_their_cause(self):
        (self.folder / "trace.csv").write_text("time,source\n1,a\n2,c\n")
        for flags, words in [
            (["--until=dead:20"], "such as 20%"), (["--until=0s"], "above 0"),
            (["--until=soon"], "dead:20%"), (["--until=300y"], "200 years"),
            (["--trace=trace.csv"], "trace.csv:3: the site has no source 'c'"),
            (["--trace=trace.csv", "--traffic=bursts"], "give only one"),
            (["--routing=energy-aware"], "--access=csma"), (["--routing=best"], "choose from"),
            (["--routing=energy-aware", "--access=csma", "--batteryScale=0.1"], "--battery "),
            (["--ns3::relay::Routing::Interval=5s"], "--routing=energy-aware"),
            (["--layout=grid"], "random field"), (["--packets=true", "--simulate=false"], "needs"),
        ]:
            with self.subTest(flags):
                self.assertIn(words, self.lifetime(*SMALL, *flags, status=2).stderr)

    def test_the_delay_bound_says_that_rates_are_spread(self):
        done = self.lifetime("--sources=1", "--radio=cc1312", "--rate=360kB/6h", "--simulate=false",
                             "--targetLifetime=30d", "--fieldSize=1km", "--layout=clusters")
        self.assertRegex(done.stdout, "at most .* evenly spread.*--traffic=bursts")
        self.assertIn("1 km square: 1 source in clusters", done.stdout)


class ReplicationsTest(ProgramTest):
    def test_one_plan_is_simulated_again_with_other_streams(self):
        flags = [*SMALL, "--lossRate=0.1,0.3", "--output=out"]
        self.sweep(*flags, "--simulate=true", "--topologies=1")
        done = self.sweep(*flags, "--replications=4")
        self.assertIn("8 runs: 2 stored already", done.stdout)
        self.assertIn("from 4 replications", done.stdout)
        rows = read_csv(self.folder / "out/results.csv")[:4]
        self.assertEqual([row["replication"] for row in rows], list("1234"))
        self.assertEqual(len({row["predictedLifetime"] for row in rows}), 1)
        self.assertEqual(len({row["simulatedLifetime"] for row in rows}), 4)
        for plot in ("deliveredShare", "meanDelay", "hopRetransmissionShare"):
            self.assertTrue((self.folder / f"out/plots/{plot}.plt").exists())
        self.assertIn("--simulate=false",
                      self.sweep(*flags, "--replications=2", "--simulate=false", status=2).stderr)

    def test_replications_are_no_further_topologies_and_no_lifetime_is_negative(self):
        self.sweep("--sources=1", "--strategy=direct-connection", "--relays=6", "--battery=20",
                   "--topologies=2", "--replications=3", "--batteryScale=0.1", "--output=out")
        rows = read_csv(self.folder / "out/results.csv")
        means = [statistics.mean(float(row["simulatedLifetime"]) for row in rows[at:at + 3])
                 for at in (0, 3)]
        margin = 12.7062 * statistics.stdev(means) / 2 ** 0.5
        self.assertGreater(margin, statistics.mean(means))
        row, = (row for row in read_csv(self.folder / "out/summary.csv")
                if row["figure"] == "simulatedLifetime")
        self.assertEqual((row["runs"], row["ci95Low"]), ("6", "0"))
        self.assertAlmostEqual(float(row["ci95High"]) / (statistics.mean(means) + margin), 1, 4)


class ExamplesTest(ProgramTest):
    def test_a_routing_of_ones_own_outlives_a_dead_relay(self):
        flags = ["--site=site.csv", "--access=csma", "--strategy=direct-connection", "--until=60",
                 "--killRelay=r4", "--killTime=10", "--output=out"]
        for routing, connected in [("fixed", "1"), ("ns3::BypassRouting", "2")]:
            self.execute(os.environ["RELAY_OWN_ROUTING"], *flags, f"--routing={routing}")
            self.assertEqual(read_csv(self.folder / "out/series.csv")[-1]["connectedSources"],
                             connected)

    def test_udp_arrives_and_the_network_lasts_as_planned(self):
        said = self.execute(os.environ["RELAY_UDP"], "--site=site.csv").stdout
        received, sent = map(int, re.search(r"Delivery +(\d+) of (\d+)", said).groups())
        self.assertGreater(received, 0.99 * sent)
        self.assertLess(float(re.search(r"Mean delay +([\d.]+) s", said)[1]), 0.2)
        self.lifetime("--site=site.csv", "--access=csma", "--simulate=false", "--output=out")
        self.assertAlmostEqual(float(re.search(r"Lifetime +([\d.]+) s", said)[1])
                               / self.summary("out")["predicted"]["lifetime"], 1, delta=0.05)
        self.execute(os.environ["RELAY_UDP"], "--site=missing.csv", status=2)
