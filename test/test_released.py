# SPDX-License-Identifier: GPL-2.0-or-later
"""The two promises: what was written against a release keeps working, and what it stored opens.

Each folder of test/released holds what one release made. Nothing in it changes afterwards.
"""

import json
import os
import re
import shlex
import shutil
from pathlib import Path

from programs import CHECKOUT, ProgramTest, read_csv, snapshot

RELEASES = sorted(path.parent for path in CHECKOUT.glob("test/released/*/commands.json"))
# These never change a result, so they are no part of the name of a stored run.
FLAGS_WITHOUT_EFFECT = {"output", "pcap"}


def read_defaults(help_text):
    options = help_text.split("Program Options:")[1].split("General Arguments:")[0]
    return dict(re.findall(r"^\s+--(\w+):.*\[(.+)\]$", options, re.MULTILINE))


def list_keys(value, path=""):
    """The path of each value in a JSON document, with its type."""
    if isinstance(value, dict):
        return {entry for key, part in value.items() for entry in list_keys(part, f"{path}/{key}")}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


def map_corrections(rows):
    """A stored table, with each interval for a time cut off at zero."""
    return [{**row, "ci95Low": "0"} if re.search("Lifetime|Time|Delay", row.get("figure", ""))
            and row["ci95Low"].startswith("-") else row for row in rows]


class ReleasedTest(ProgramTest):
    def releases(self):
        """Puts each release's files in the working folder, and yields its commands."""
        self.assertTrue(RELEASES)
        top = self.folder
        for release in RELEASES:
            self.folder = Path(shutil.copytree(release, top / release.name))
            yield json.loads((release / "commands.json").read_text())

    def assert_rows_kept(self, old_rows, new_rows, tolerance=0.0):
        """Every cell is still there; columns may have been added."""
        self.assertEqual(len(new_rows), len(old_rows))
        for old, new in zip(old_rows, new_rows):
            for column, cell in old.items():
                self.assertIn(column, new)
                if new[column] != cell:
                    self.assertAlmostEqual(float(new[column]), float(cell), msg=column,
                                           delta=tolerance * abs(float(cell)))

    def test_a_program_that_uses_the_whole_api_builds_and_runs(self):
        build = Path(os.environ["RELAY_LIFETIME"]).parents[3]
        entries = json.loads((build.parent / "cmake-cache/compile_commands.json").read_text())
        # As ns-3 compiles a user's script, which sees none of the module's internal headers.
        script = next(entry for entry in entries if entry["file"].endswith("scratch-simulator.cc"))
        compiler = shlex.split(script["command"])
        libraries = [path for path in (build / "lib").glob("libns3*") if "-test" not in path.name]
        for _ in self.releases():
            self.execute(*compiler[:compiler.index("-o")], "-O0", "program.cc", *libraries,
                         f"-Wl,-rpath,{build / 'lib'}", "-o", "program")
            self.execute("./program")

    def test_every_flag_is_there_with_its_default(self):
        for _ in self.releases():
            for path in (self.folder / "help").iterdir():
                released = read_defaults(path.read_text())
                program = os.environ[path.stem.upper().replace("-", "_")]
                now = read_defaults(self.execute(program, "--PrintHelp").stdout)
                self.assertTrue(released)
                self.assertEqual({name: now.get(name) for name in released}, released)

    def test_every_word_that_a_flag_took_is_taken(self):
        for commands in self.releases():
            (self.folder / "whole.csv").write_text("role,x,y,rate\nsink,0,0,\nsource,150,0,1\n")
            for name, words in commands["values"].items():
                for word in words:
                    with self.subTest(flag=name, word=word):
                        self.lifetime("--site=whole.csv", f"--{name}={word}", "--simulate=false",
                                      "--output=out")

    def test_commands_still_write_every_file_column_and_key(self):
        for commands in self.releases():
            for name, flags in commands["plans"].items():
                self.lifetime(*flags, f"--output=new/{name}")
            for stored in snapshot(self.folder / "plans"):
                old, new = self.folder / "plans" / stored, self.folder / "new" / stored
                with self.subTest(stored):
                    self.assertTrue(new.exists())
                    if old.suffix == ".csv":
                        self.assertLessEqual(set(read_csv(old)[0]), set(read_csv(new)[0]))
                    elif old.name == "summary.json":
                        was, now = (json.loads(path.read_text()) for path in (old, new))
                        self.assertEqual(list_keys(was) - list_keys(now), set())
                        del was["parameters"]["versions"]
                        self.assertEqual({key: now["parameters"][key] for key in was["parameters"]},
                                         was["parameters"])

    def test_sites_and_radio_profiles_mean_what_they_meant(self):
        for commands in self.releases():
            for name, flags in commands["plans"].items():
                given = [flag for flag in flags if flag.startswith(
                    ("--site=", "--radio=", "--terrain=", "--crs=", "--shadowing="))]
                for plan in (self.folder / "plans" / name).rglob("deployment.csv"):
                    with self.subTest(plan):
                        # With --site, a source whose place or rate has changed is refused.
                        self.lifetime(*given, f"--deployment={plan}", "--simulate=false",
                                      "--output=out")
                        self.assert_rows_kept(read_csv(plan),
                                              read_csv(self.folder / "out/deployment.csv"), 1e-7)
                        was, now = self.summary(plan.parent), self.summary("out")
                        for part in ("numerical", "predicted"):
                            self.assertAlmostEqual(now[part]["lifetime"] / was[part]["lifetime"], 1)

    def test_a_plan_for_maps_and_devices_opens_whole(self):
        columns = ("role", "name", "rate", "next", "backup", "latitude", "longitude", "z")
        for _ in self.releases():
            stored = read_csv(self.folder / "plans/degrees/deployment.csv")
            plans = list(self.folder.glob("plans/degrees/deployment.[gk]*"))
            self.assertTrue(plans)
            for plan in plans:
                self.lifetime(f"--deployment={plan}", "--radio=radio.txt", "--survive=1",
                              "--simulate=false", "--output=out")
                self.assert_rows_kept([{key: row[key] for key in columns} for row in stored],
                                      read_csv(self.folder / "out/deployment.csv"), 1e-10)

    def test_stored_sweeps_are_found_and_merge_whole(self):
        for commands in self.releases():
            for name, flags in commands["sweeps"].items():
                stored = self.folder / "sweeps" / name
                tables = {path: read_csv(path) for path in stored.glob("*.csv")}
                runs = snapshot(stored / "runs")
                # Neither merging nor resuming a complete sweep runs anything.
                for mode in ("--merge=true", "--merge=false"):
                    with self.subTest(sweep=name, mode=mode):
                        self.assertGreaterEqual(len(tables), 3)
                        for path in tables:
                            path.unlink(missing_ok=True)
                        self.sweep(*flags, mode, f"--output={stored}")
                        self.assertEqual(snapshot(stored / "runs"), runs)
                        for path, rows in tables.items():
                            self.assert_rows_kept(map_corrections(rows), read_csv(path), 1e-9)

    def test_the_stored_sweeps_spell_every_flag(self):
        """A run is found by the flags that differ from their defaults, as they are spelt."""
        for commands in self.releases():
            released = read_defaults((self.folder / "help/relay-lifetime.txt").read_text())
            used = {flag[2:].split("=")[0] for flags in commands["sweeps"].values()
                    for flag in flags}
            self.assertEqual(set(released) - used - FLAGS_WITHOUT_EFFECT, set())

    def test_a_stored_run_never_stands_for_another(self):
        for commands in self.releases():
            flags = [*commands["sweeps"]["small"], "--merge=true", "--output=sweeps/small"]
            for other in ("--lossRate=0.01", "--access=csma", "--radio=first-order", "--RngSeed=2",
                          "--ns3::relay::Forwarder::QueueSize=63"):
                with self.subTest(other):
                    self.assertIn("holds none", self.sweep(*flags, other, status=2).stderr)

    def test_the_flags_of_a_stored_run_still_mean_that_run(self):
        """A new flag whose default changed results would not show in the name of a run."""
        for commands in self.releases():
            # Its strategy involves no search, so no better planner may change it.
            self.sweep(*commands["sweeps"]["reading"], "--output=again")
            stored = read_csv(self.folder / "sweeps/reading/results.csv")
            # Not the energy left, which is rounding noise where all relays die together.
            # Nor the cautious lifetime, which is a prediction under loss, and has been corrected.
            self.assert_rows_kept([{key: cell for key, cell in row.items()
                                    if key.endswith(("Lifetime", "Length", "Used"))
                                    and key != "cautiousLifetime"}
                                   for row in stored],
                                  read_csv(self.folder / "again/results.csv"), 1e-9)
