# SPDX-License-Identifier: GPL-2.0-or-later
"""What the end-to-end tests share. `./ns3 test` puts the programs' paths in the environment."""

import csv
import http.server
import json
import os
import re
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
STRATEGIES = ["direct-connection", "connectivity-only", "half-traffic-aware", "full-traffic-aware",
              "max-lifetime"]
SITE = """\
role,name,x,y,rate
sink,base,0,0,
source,a,900,300,0.6
source,b,900,-300,0.3
"""


def read_csv(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def snapshot(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


class ProgramTest(unittest.TestCase):
    """Runs programs in a folder of its own, which holds site.csv."""

    def setUp(self):
        temporary = tempfile.TemporaryDirectory(prefix="relay test ")
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name).resolve()
        (self.folder / "site.csv").write_text(SITE)

    def record_requests(self):
        """The address of a server on loopback, and the list of the paths that it is asked for."""
        asked = []

        class Recorder(http.server.BaseHTTPRequestHandler):
            def log_request(self, *_):
                asked.append(self.path)

        server = http.server.HTTPServer(("127.0.0.1", 0), Recorder)
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return f"http://127.0.0.1:{server.server_port}", asked

    def execute(self, *command, status=0, cwd=None, env=None):
        done = subprocess.run([str(word) for word in command], cwd=cwd or self.folder, env=env,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=240)
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}\n{done.stderr}")
        return done

    def lifetime(self, *flags, **options):
        return self.execute(os.environ["RELAY_LIFETIME"], *flags, **options)

    def sweep(self, *flags, **options):
        return self.execute(os.environ["RELAY_SWEEP"], *flags, **options)

    def summary(self, output):
        return json.loads((self.folder / output / "summary.json").read_text())

    def write_rows(self, name, rows):
        with open(self.folder / name, "w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)

    def flags_as_sem_passes_them(self, program):
        """Every flag of --PrintHelp with its default, in Python's spelling."""
        text = self.execute(program, "--PrintHelp").stdout
        flags = {}
        for line in text.split("Program Options:")[1].split("General Arguments:")[0].splitlines():
            if line.strip():
                self.assertEqual((line.count("--"), line.count("[")), (1, 1), line)
                name, default = re.fullmatch(r"\s+--(\w+):.*\[(.+)\]", line).groups()
                if default in ("true", "false"):
                    default = default.title()
                flags[name] = float(default) if default[0].isdigit() else default
        return flags
