# SPDX-License-Identifier: GPL-2.0-or-later
"""The manual tells the truth: its first pages are followed as a reader would follow them."""

import re
import shlex
import textwrap

from programs import CHECKOUT, ProgramTest

BLOCKS = {".md": r"^```(\w*)\n(.*?)^```$",
          ".rst": r"(?:^\.\. code-block:: (\w+)|::)\n\n((?: +[^\n]*\n|\n)+)"}


def read_blocks(page):
    """For each block: the file that it is to be saved as, if any, its language, and its text."""
    text = page.read_text()
    for block in re.finditer(BLOCKS[page.suffix], text, re.MULTILINE | re.DOTALL):
        saved = re.search(r"Save\sthis\sas\s`+([^`]+)`+:\s+\Z", text[:block.start()])
        yield saved and saved[1], block[1], textwrap.dedent(block[2]).strip() + "\n"


def read_commands(language, text):
    """Each command of a block, with the output that is shown for it."""
    text = text.replace("\\\n", " ")
    if language == "console":
        return [entry.split("\n", 1) for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]
    return [(line, "") for line in text.splitlines()] if language == "sh" else []


def find_unprinted(shown, printed):
    """The first piece that is not printed, in order and in whole words. `...` is any text."""
    rest = " ".join(printed.split())
    for piece in filter(str.strip, shown.split("...")):
        words = " ".join(piece.split())
        ending = r"(?!\S)" if piece[-1].isspace() else ""
        found = re.search(r"(?<!\S)" + re.escape(words) + ending, rest)
        if not found:
            return words
        rest = rest[found.end():]
    return None


class ManualTest(ProgramTest):
    def follow(self, name):
        page = CHECKOUT / name
        followed = 0
        for saved, language, text in read_blocks(page):
            if saved:
                (self.folder / saved).write_text(text)
            for command, shown in read_commands(language, text):
                followed += 1
                words = shlex.split(command, comments=True)
                if words == ["./ns3", "test"]:  # It is what runs this test.
                    continue
                self.assertEqual(words[:2], ["./ns3", "run"])
                refused = shown.startswith("relay-lifetime:")
                done = self.execute(CHECKOUT / "ns3", "run", "--no-build", *words[2:],
                                    status=2 if refused else 0)
                printed = done.stderr if refused else done.stdout
                self.assertIsNone(find_unprinted(shown, printed), f"{command}\n{printed}")
        # No command hides in a kind of block that is not read.
        self.assertEqual(followed, len(re.findall(r"(?m)^[ $]*\./ns3 ", page.read_text())))
        self.assertGreater(followed, 0)
        for path in re.findall(r"`([\w-]+/(?:report|deployment)\.\w+)`", page.read_text()):
            self.assertTrue((self.folder / path).exists(), path)

    def test_the_readme(self):
        self.follow("README.md")

    def test_from_a_list_to_a_map(self):
        self.follow("doc/first-map.rst")

    def test_plans_that_work_when_they_are_built(self):
        (self.folder / "scenarios").symlink_to(CHECKOUT / "scenarios")
        self.follow("doc/chance.rst")

    def test_links_in_the_field(self):
        (self.folder / "scenarios").symlink_to(CHECKOUT / "scenarios")
        self.follow("doc/links.rst")

    def test_the_cheapest_plan(self):
        (self.folder / "scenarios").symlink_to(CHECKOUT / "scenarios")
        self.follow("doc/kits.rst")

    def test_your_own_planner(self):
        self.follow("doc/first-planner.rst")

    def test_output_that_differs_is_noticed(self):
        printed = "With 13 relays,\n  it lasts   41.2 min\n"
        self.assertIsNone(find_unprinted("With 13\nrelays, ...\nlasts 41...\n", printed))
        for shown in ("3 relays,\n", "With 1\n", "With 13 it lasts\n", "lasts ... With\n"):
            self.assertIsNotNone(find_unprinted(shown, printed), shown)

    def test_the_links_of_the_readme_lead_to_every_page(self):
        links = set(re.findall(r"\]\((doc/[^)]+)\)", (CHECKOUT / "README.md").read_text()))
        self.assertEqual(links, {f"doc/{page.name}" for page in CHECKOUT.glob("doc/*.rst")})

    def test_every_attribute_trace_source_and_log_is_listed_and_no_other(self):
        code = "".join(path.read_text() for path in CHECKOUT.glob("[mh]*/**/*.cc"))
        page = (CHECKOUT / "doc/attributes.rst").read_text()
        parts = re.split(r"\n(?:Attributes|Trace sources|Logs)\n-+\n", page)[1:]
        kinds = [("AddAttribute", r"^``(\w+)`` "), ("AddTraceSource", r"^``/NodeList/.*/(\w+)``"),
                 ("NS_LOG_COMPONENT_DEFINE", r"``(Relay\w+)``")]
        self.assertEqual(len(parts), len(kinds))
        for part, (call, entry) in zip(parts, kinds):
            self.assertCountEqual(re.findall(entry, part, re.MULTILINE),
                                  re.findall(call + r'\(\s*"(\w+)"', code), call)

    def test_the_paths_of_the_trace_sources_are_those_that_a_test_connects(self):
        page, test = ((CHECKOUT / name).read_text()
                      for name in ("doc/attributes.rst", "test/helper/relay-routing-test.cc"))
        self.assertCountEqual(re.findall(r"``(/NodeList/.*)``", page),
                              re.findall(r'"(/NodeList/.*)"', test))
