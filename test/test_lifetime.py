# SPDX-License-Identifier: GPL-2.0-or-later
"""relay-lifetime: its flags, exit statuses and files."""

import json
import math
import os
import resource
import signal
import subprocess

from programs import SITE, STRATEGIES, ProgramTest, read_csv, snapshot

PLAN = ["--site=site.csv", "--relays=12", "--simulate=false"]


def without_timing(summary):
    return {key: value for key, value in summary.items() if key != "timing"}


class ResultsTest(ProgramTest):
    def test_one_source_lasts_as_long_as_the_closed_form_says(self):
        (self.folder / "one.csv").write_text("role,x,y,rate\nsink,0,0,\nsource,1000,0,0.5\n")
        for strategy in STRATEGIES:
            with self.subTest(strategy):
                self.lifetime("--site=one.csv", "--relays=8", f"--strategy={strategy}",
                              "--loadModel=paper", "--simulate=false", "--output=out")
                summary = self.summary("out")
                self.assertAlmostEqual(summary["numerical"]["lifetime"] / (1e11 / 0.5 / 125**4), 1,
                                       places=4)
                self.assertAlmostEqual(summary["tree"]["length"], 1000, places=3)
                self.assertNotIn("simulated", summary)

    def test_main_job_runs_to_depletion_and_its_files_agree(self):
        done = self.lifetime("--site=site.csv", "--output=out")
        summary = self.summary("out")
        simulated = summary["simulated"]
        self.assertEqual(set(snapshot(self.folder / "out")),
                         {"deployment.csv", "summary.json", "report.html", "map.svg", "nodes.csv",
                          "series.csv", "delays.csv", "survey-form.csv"})
        self.assertEqual((summary["formatVersion"], summary["strategy"], summary["sources"]),
                         (1, "max-lifetime", 2))
        self.assertFalse(simulated["extrapolated"])
        self.assertAlmostEqual(simulated["lifetime"] / summary["predicted"]["lifetime"], 1,
                               delta=0.05)
        self.assertEqual(simulated["generated"],
                         simulated["delivered"] + simulated["inFlight"] + simulated["dropped"])
        for text in ("numerical", "predicted", "simulated", simulated["firstDepleted"],
                     f"{simulated['delivered']} of {simulated['generated']} packets"):
            self.assertIn(text, done.stdout)

        nodes = {row["name"]: row for row in read_csv(self.folder / "out/deployment.csv")}
        relays = [row for row in nodes.values() if row["role"] == "relay"]
        self.assertEqual(len(relays), summary["relays"])
        flows = {row["name"]: 0 for row in relays}
        for source in "ab":
            name = nodes[source]["next"]
            while name != "base":
                flows[name] += float(nodes[source]["rate"])
                name = nodes[name]["next"]
        loads = [flows[row["name"]] * math.dist(*([float(node["x"]), float(node["y"])]
                                                  for node in (row, nodes[row["next"]])))**4
                 for row in relays]
        self.assertAlmostEqual(summary["numerical"]["lifetime"] * max(loads) / 1e11, 1)

    def test_recorded_parameters_give_the_same_results_again(self):
        self.lifetime("--sources=3", "--RngRun=7", "--lossRate=0.05", "--batteryScale=0.05",
                      "--traffic=poisson", "--output=first")
        first = self.summary("first")
        self.assertTrue(first["simulated"]["extrapolated"])
        flags = [f"--{name}={value}" for name, value in first["parameters"].items()
                 if name not in ("versions", "digests")]
        self.lifetime(*flags, "--threads=1", "--output=again")
        self.assertEqual(without_timing(self.summary("again")), without_timing(first))
        self.lifetime(*flags, "--RngRun=8", "--output=other")
        self.assertNotEqual(self.summary("other")["tree"], first["tree"])

    def test_a_plan_read_back_gives_the_same_figures(self):
        scale = "--batteryScale=0.1"
        self.lifetime("--site=site.csv", scale, "--output=made")
        self.lifetime("--deployment=made/deployment.csv", scale, "--output=read")
        made, read = self.summary("made"), self.summary("read")
        self.assertEqual(read["strategy"], "given")
        for part in ("numerical", "predicted", "simulated"):
            self.assertEqual(read[part], made[part])

    def test_all_gives_each_strategy_the_results_that_it_has_alone(self):
        flags = ["--site=site.csv", "--batteryScale=0.05"]
        done = self.lifetime(*flags, "--strategy=all", "--output=all")
        self.assertEqual(list(self.summary("all")["results"]), STRATEGIES)
        for strategy in STRATEGIES:
            self.assertIn(strategy, done.stdout)
            self.lifetime(*flags, f"--strategy={strategy}", "--output=one")
            self.assertEqual(without_timing(self.summary(f"all/{strategy}")),
                             without_timing(self.summary("one")))

    def test_all_leaves_out_a_strategy_that_needs_more_relays(self):
        (self.folder / "far.csv").write_text(SITE.replace("900,", "4000,"))
        flags = ["--site=far.csv", "--strategy=all", "--simulate=false", "--output=out"]
        self.lifetime(*flags, "--relays=30")
        done = self.lifetime(*flags, "--relays=13")
        self.assertIn("Left out direct-connection", done.stdout)
        self.assertEqual(list(self.summary("out")["leftOut"]), ["direct-connection"])
        self.assertEqual(snapshot(self.folder / "out/direct-connection"), {})
        self.lifetime(*flags, "--relays=3", status=2)

    def test_a_target_lifetime_is_met(self):
        self.lifetime("--site=site.csv", "--targetLifetime=2h", "--simulate=false", "--output=out")
        self.assertGreaterEqual(self.summary("out")["predicted"]["lifetime"], 7200)
        self.assertLess(self.summary("out")["predicted"]["lifetime"], 2 * 7200)

    def test_survival_has_its_price_and_holds_when_a_relay_is_killed(self):
        self.lifetime("--site=site.csv", "--survive=1", "--relays=30", "--simulate=false",
                      "--output=out")
        summary = self.summary("out")
        survival = summary["survival"]
        self.assertLess(survival["lifetimeAfterFailure"], summary["predicted"]["lifetime"])
        self.assertLessEqual(summary["predicted"]["lifetime"], survival["unprotectedLifetime"])
        rows = read_csv(self.folder / "out/deployment.csv")
        hosts = [row["next"] for row in rows if row["role"] == "source"]
        victim = next(row["name"] for row in rows
                      if row["role"] == "relay" and row["name"] not in hosts
                      and float(row["flow"]) > 0)
        self.lifetime("--deployment=out/deployment.csv", f"--killRelay={victim}", "--killTime=10s",
                      "--batteryScale=0.05", "--output=killed")
        simulated = self.summary("killed")["simulated"]
        self.assertGreater(simulated["backupSwitches"], 0)
        self.assertEqual(simulated["dropped"], 0)

    def test_every_file_of_areas_is_obeyed(self):
        for name, west in (("lake", 200), ("pond", 600)):
            ring = [[west, -900], [west + 150, -900], [west + 150, 900], [west, 900], [west, -900]]
            (self.folder / name).write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
        areas = ["--keepOut=lake", "--keepOut=pond"]
        self.lifetime(*PLAN, *areas, "--output=dry")
        for row in read_csv(self.folder / "dry/deployment.csv"):
            self.assertFalse(200 < float(row["x"]) < 350 or 600 < float(row["x"]) < 750, row)
        self.lifetime("--deployment=dry/deployment.csv", "--keepOut=lake,pond", "--simulate=false")
        self.lifetime(*PLAN, "--output=wet")
        done = self.lifetime("--deployment=wet/deployment.csv", *areas, status=2)
        self.assertIn("forbids", done.stderr)

    def test_overrides_reach_the_radio(self):
        plan = [*PLAN, "--strategy=direct-connection"]
        self.lifetime(*plan, "--battery=3600", "--a=1e-15", "--output=small")
        self.lifetime(*plan, "--battery=2000mAh@3V", "--a=2e-15", "--output=large")
        small, large = (self.summary(name)["numerical"]["lifetime"] for name in ("small", "large"))
        self.assertAlmostEqual(large / small, 3)

    def test_a_site_in_degrees_comes_back_as_geojson(self):
        (self.folder / "geo.csv").write_text("name,lat,lon\na,47.001,8.0\nb,47.004,8.005\n")
        self.lifetime("--site=geo.csv", "--sink=center", "--rate=1/min", "--simulate=false",
                      "--output=out")
        self.assertIn("deployment.geojson", snapshot(self.folder / "out"))
        self.lifetime(*PLAN, "--output=out")
        self.assertNotIn("deployment.geojson", snapshot(self.folder / "out"))


class FlagsTest(ProgramTest):
    def test_bad_flags_exit_2_with_one_line_that_names_them(self):
        cases = {
            "--relays": ["-5", "40x", "0", "1.5", "1e99", "nan", ""],
            "--strategy": ["max-lifetme"],
            "--sources": ["0", "100001"],
            "--lossRate": ["1", "-0.1", "100%", "10dB"],
            "--batteryScale": ["0", "2"],
            "--targetLifetime": ["soon", "-1y", "0"],
            "--battery": ["0", "3 apples"],
            "--simulate": ["maybe"],
            "--survive": ["2"],
            "--RngRun": ["-1", "1x"],
            "--RngSeed": ["0"],
            "--ChecksumEnabled": ["perhaps"],
            "--ns3::LrWpanMac::PanId": ["-1", "70000", "4x"],
            "--ns3::BasicEnergySource::PeriodicEnergyUpdateInterval": ["often"],
            "--ns3::relay::Forwarder::LinkLayer": ["1", "ns3::Nothing"],
            "--relais": ["40"],
        }
        for flag, values in cases.items():
            for value in values:
                with self.subTest(flag=flag, value=value):
                    done = self.lifetime(f"{flag}={value}", "--output=out", status=2)
                    self.assertIn(flag, done.stderr)
                    self.assertEqual(len(done.stderr.splitlines()), 1)
        self.assertFalse((self.folder / "out").exists())

    def test_misplaced_and_contradictory_flags_are_refused(self):
        for flags, message in [
            (["site.csv"], "is not a flag"),
            (["--relays", "40"], "--relays=VALUE"),
            (["--target-lifetime=1y"], "did you mean --targetLifetime"),
            (["--relays=40", "--targetLifetime=1y"], "give only one"),
            (["--site=site.csv", "--sources=5"], "--sources"),
            (["--radio=cc2420", "--b=1e-9"], "does not apply"),
            (["--killTime=5"], "--killRelay"),
            (["--site=none.csv"], "none.csv"),
            (["--output=site.csv/out"], "is not a folder"),
        ]:
            with self.subTest(flags):
                self.assertIn(message, self.lifetime(*flags, status=2).stderr)

    def test_a_plan_too_large_to_simulate_is_saved(self):
        done = self.lifetime("--site=site.csv", "--relays=40000", "--strategy=direct-connection",
                             "--output=out")
        self.assertRegex(done.stdout, "not simulated.*short addresses for 32767")
        self.assertIn("will be saved, but not simulated", done.stderr)
        self.assertEqual(self.summary("out")["relays"], 40000)
        self.assertNotIn("simulated", self.summary("out"))
        self.assertNotIn("csmaLifetime", self.summary("out")["predicted"])

    def test_ideal_slots_say_so_and_give_the_lifetime_without_them(self):
        done = self.lifetime("--simulate=false", "--output=ideal")
        self.assertRegex(done.stdout, "CSMA/CA alone .* ideal slots")
        done = self.lifetime("--deployment=ideal/deployment.csv", "--access=csma",
                             "--simulate=false", "--output=csma")
        self.assertNotIn("ideal", done.stdout.split("ideal/deployment.csv")[0])
        ideal = self.summary("ideal")["predicted"]
        self.assertLess(ideal["csmaLifetime"], ideal["lifetime"])
        self.assertEqual(ideal["csmaLifetime"], self.summary("csma")["predicted"]["lifetime"])

    def test_paths_may_hold_spaces(self):
        (self.folder / "my site.csv").write_text(SITE)
        self.lifetime("--site=my site.csv", "--simulate=false", "--output=my results")
        self.assertEqual(self.summary("my results")["parameters"]["site"], "my site.csv")

    def test_a_bare_flag_means_true_and_a_repeated_sink_adds_one(self):
        self.lifetime(*PLAN, "--exact", "--strategy=full-traffic-aware", "--output=out")
        self.assertTrue(self.summary("out")["tree"]["provenOptimal"])
        self.lifetime(*PLAN, "--sink=0,300", "--sink=0,-300", "--output=out")
        self.assertEqual(self.summary("out")["sinks"], 2)

    def test_sem_can_pass_every_flag_and_finds_the_files(self):
        flags = self.flags_as_sem_passes_them(os.environ["RELAY_LIFETIME"])
        flags.update(sources=2.0, RngRun=3)
        fresh = self.folder / "fresh"
        fresh.mkdir()
        (fresh / "stdout").touch()
        self.lifetime(*(f"--{name}={value}" for name, value in flags.items()), cwd=fresh)
        self.lifetime("--sources=2", "--RngRun=3")
        self.assertEqual(without_timing(self.summary("fresh")),
                         without_timing(self.summary("relay-results")))


class NothingIsLostTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.lifetime(*PLAN, "--output=out")
        self.before = snapshot(self.folder / "out")

    def test_an_impossible_request_leaves_earlier_results(self):
        self.lifetime("--site=site.csv", "--relays=2", "--output=out", status=2)
        self.lifetime("--site=site.csv", "--killRelay=nobody", "--output=out", status=2)
        self.assertEqual(snapshot(self.folder / "out"), self.before)

    def test_a_full_disk_leaves_earlier_results(self):
        def allow_only_small_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            limit = len(self.before["report.html"]) // 2
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

        done = subprocess.run([os.environ["RELAY_LIFETIME"], *PLAN, "--relays=13", "--output=out"],
                              cwd=self.folder, capture_output=True,
                              preexec_fn=allow_only_small_files)
        self.assertEqual(done.returncode, 2)
        self.assertEqual(snapshot(self.folder / "out"), self.before)

    def test_inputs_are_never_replaced(self):
        plan = self.folder / "out/deployment.csv"
        plan.write_text(edited := plan.read_text() + "# checked on site\n")
        self.lifetime(f"--deployment={plan}", "--simulate=false", "--output=out")
        self.assertEqual(self.summary("out")["strategy"], "given")
        self.lifetime(f"--site={plan}", "--simulate=false", "--output=out", status=2)
        self.assertEqual(plan.read_text(), edited)

    def test_a_plan_that_does_not_fit_its_radio_or_site_is_refused(self):
        plan = "--deployment=out/deployment.csv"
        self.assertIn("reaches 50", self.lifetime(plan, "--maxRange=50", status=2).stderr)
        self.lifetime(plan, "--site=site.csv", "--simulate=false")
        (self.folder / "site.csv").write_text(SITE.replace("0.3", "0.4"))
        self.assertIn("another position or rate",
                      self.lifetime(plan, "--site=site.csv", status=2).stderr)
