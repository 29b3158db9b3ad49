# SPDX-License-Identifier: GPL-2.0-or-later
"""A sweep as a job array, on a real Slurm cluster of one node that listens only on loopback."""

import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from programs import CHECKOUT, ProgramTest

PATH = os.environ.get("PATH", "") + ":/usr/sbin"
CONFIGURATION = """\
ClusterName=relay
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=localhost Default=YES
"""
SWEEP = ["--sources=2,3", "--topologies=2", "--simulate=true", "--batteryScale=0.02"]


def free_ports():
    with socket.socket() as first, socket.socket() as second:
        for unused in (first, second):
            unused.bind(("127.0.0.1", 0))
        return first.getsockname()[1], second.getsockname()[1]


@unittest.skipUnless(
    all(shutil.which(tool, path=PATH) for tool in ("slurmctld", "slurmd", "sbatch")), "needs Slurm")
class SlurmTest(ProgramTest):
    def setUp(self):
        super().setUp()
        temporary = tempfile.TemporaryDirectory(prefix="relay-slurm-")
        self.addCleanup(temporary.cleanup)
        self.state = Path(temporary.name)
        controller_port, node_port = free_ports()
        (self.state / "slurm.conf").write_text(CONFIGURATION.format(
            folder=self.state, user=getpass.getuser(), controller_port=controller_port,
            node_port=node_port))
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith(("SLURM", "SBATCH", "SQUEUE", "SINFO"))}
        self.environment.update(PATH=PATH, SLURM_CONF=str(self.state / "slurm.conf"))
        self.start("slurmctld", "-D")
        self.start("slurmd", "-D", "-N", "localhost")
        self.wait_until(lambda: self.ask("sinfo", "--noheader", "--format=%t") == "idle")

    def start(self, *command):
        with open(self.state / "log", "a") as log:
            daemon = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.terminate)

    def ask(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True,
                              text=True).stdout.strip()

    def wait_until(self, condition):
        deadline = time.monotonic() + 180
        while not condition():
            self.assertLess(time.monotonic(), deadline, (self.state / "log").read_text())
            time.sleep(0.2)

    def submit(self, option):
        return self.execute("sbatch", "--parsable", option, CHECKOUT / "utils/relay-sweep.slurm",
                            os.environ["RELAY_SWEEP"], *SWEEP, "--output=on cluster",
                            env=self.environment).stdout.strip()

    def test_a_job_array_gives_the_rows_of_a_local_sweep(self):
        array = self.submit("--array=0-2")
        self.submit(f"--dependency=afterany:{array}")
        self.wait_until(lambda: self.ask("squeue", "--noheader") == "")
        for task in range(3):
            log = (self.folder / f"slurm-{array}_{task}.out").read_text()
            self.assertRegex(log, r"[67] to do in this shard")
        self.sweep(*SWEEP, "--output=local")
        for name in ("results.csv", "summary.csv", "comparison.csv"):
            self.assertEqual((self.folder / "on cluster" / name).read_text(),
                             (self.folder / "local" / name).read_text())
