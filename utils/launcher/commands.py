# SPDX-License-Identifier: GPL-2.0-or-later
"""The launcher's command line."""

import argparse
import os
import shlex
import signal
import sys
from typing import Dict, List, NoReturn

from .common import SetupError, core_count, say
from .testing import run_tests
from .tree import Tree

USAGE = """\
usage: ./ns3 run [--no-build] PROGRAM [-- FLAGS]   build a program, and run it in this folder
       ./ns3 build [TARGET...]                     build the programs
       ./ns3 test [-k PATTERN] [test.py's flags]   run all tests, or some
       ./ns3 where [PROGRAM]                       print the path of the ns-3 tree, or a program's
       ./ns3 ...                                   anything else that ns-3's own script does

Programs: relay-lifetime, relay-links, relay-sweep, relay-benchmark, and the examples
          relay-placement-example, relay-udp, relay-own-planner, relay-own-path-loss,
          relay-own-link-layer, relay-own-routing and relay-own-nodes.
Try:      ./ns3 run relay-lifetime -- --help

The first use installs missing packages, fetches ns-3 and builds it in ~/.cache/relay-placement.
NS3_DIR names an ns-3 tree to copy instead, and NS3_URL a release archive."""

# The options of `ns3 run` that wrap the program in a tool, or explain the run.
NS3_RUN_SWITCHES = ["--gdb", "--lldb", "-g", "--valgrind", "--memray", "--heaptrack", "--perf",
                    "--vis", "--visualize", "--dry-run", "-v", "--verbose", "--enable-sudo"]


def make_parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(f"./ns3 {command}", add_help=False, allow_abbrev=False)
    parser.add_argument("-j", type=int, default=core_count(), dest="jobs")
    parser.add_argument("--quiet", action="store_true")
    parser.add_argument("--no-build", action="store_true")
    return parser


def replace_process(command: List[str], environment: Dict[str, str]) -> NoReturn:
    # Python ignores SIGPIPE, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execve(command[0], command, environment)


def hand_over(tree: Tree, arguments: List[str]) -> NoReturn:
    os.chdir(tree.root)
    replace_process(tree.script + arguments, tree.environment)


def run(tree: Tree, arguments: List[str]) -> NoReturn:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    parser = make_parser("run")
    parser.add_argument("--cwd", default=".")
    parser.add_argument("--command-template")
    options, rest = parser.parse_known_args(arguments[:split])
    for_ns3 = [word for word in rest if word in NS3_RUN_SWITCHES]
    if options.command_template:
        for_ns3.append(f"--command-template={options.command_template}")
    words = [word for word in rest if word not in NS3_RUN_SWITCHES]
    try:
        name, *flags = shlex.split(words[0]) + words[1:] + arguments[split + 1:]
    except (IndexError, ValueError):
        raise SetupError("name one program to run, as in: ./ns3 run relay-lifetime") from None

    if not options.no_build:
        tree.set_up()
    elif not tree.programs():
        raise SetupError("nothing has been built yet. Run ./ns3 build, or leave out --no-build.")
    program = tree.programs().get(name)
    if not program and name.startswith(("relay", "-")):
        raise SetupError(f"there is no program '{name}'; choose from {', '.join(tree.programs())}")
    if for_ns3 or not program:
        for_ns3 += ["--no-build"] if options.no_build else ["-j", str(options.jobs)]
        hand_over(tree, ["run", name, "--cwd", os.path.abspath(options.cwd), *for_ns3,
                         *(["--", *flags] if flags else [])])
    if not options.no_build:
        tree.build([name], options.jobs)
    if not program.exists():
        raise SetupError(f"{name} has not been built. Run ./ns3 build, or leave out --no-build.")
    # Not through ns-3's script, which adds its own words to the output of a run that fails, and
    # reports an interrupted run as a success.
    os.chdir(options.cwd)
    replace_process([str(program), *flags], dict(os.environ))


def build(tree: Tree, arguments: List[str]) -> int:
    options, targets = make_parser("build").parse_known_args(arguments)
    tree.set_up()
    if not set(targets) <= {*tree.programs(), "test-runner"}:
        hand_over(tree, ["build", "-j", str(options.jobs), *targets])
    tree.build(targets or list(tree.programs()), options.jobs)
    return 0


def test(tree: Tree, arguments: List[str]) -> int:
    parser = make_parser("test")
    parser.add_argument("-k", action="append", default=[], dest="patterns")
    options, for_test_py = parser.parse_known_args(arguments)
    tree.set_up()
    if not options.no_build:
        tree.build([*tree.programs(), "test-runner"], options.jobs)
    return run_tests(tree, for_test_py, options.patterns)


def where(tree: Tree, arguments: List[str]) -> int:
    path = tree.programs().get(arguments[0]) if arguments else tree.root
    if not path or not path.exists():
        raise SetupError(f"{' '.join(arguments) or 'ns-3'} has not been built. Run ./ns3 build.")
    print(path)
    return 0


def main(arguments: List[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help", "help"):
        print(USAGE)
        return 0
    try:
        tree = Tree()
        command = {"run": run, "build": build, "test": test, "where": where}.get(arguments[0])
        if command:
            return command(tree, arguments[1:])
        tree.set_up()
        hand_over(tree, arguments)
    except (SetupError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        print(file=sys.stderr)
        say("interrupted; the same command carries on from here")
        return 128 + signal.SIGINT
