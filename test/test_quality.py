# SPDX-License-Identifier: GPL-2.0-or-later
"""utils/check-quality fails when it should. CI runs it on the stored cases."""

import os

from programs import CHECKOUT, ProgramTest, read_csv

CASES = """\
case,flags,relays,lifetime
few,--site=paper-fig1.csv --relays=12,1,1
some,--site=paper-fig1.csv --relays=20,1,1
many,--site=paper-fig1.csv --relays=30,1,1
more,--site=paper-fig1.csv --relays=35,1,1
most,--site=paper-fig1.csv --relays=40,1,1
target,--site=paper-fig1.csv --targetLifetime=10min,1,1
"""


class QualityTest(ProgramTest):
    def check(self, *words, status=0):
        return self.execute(CHECKOUT / "utils" / "check-quality", "--cases=cases.csv",
                            "--program", os.environ["RELAY_LIFETIME"], *words, status=status)

    def test_verdicts(self):
        path = self.folder / "cases.csv"
        path.write_text(CASES)
        self.check("--record")
        rows = read_csv(path)

        def judge(factors, relays=0, status=0):
            """As if the stored plans had been better by these factors, or had fewer relays."""
            path.write_text("case,flags,relays,lifetime\n" + "".join(
                f"{row['case']},{row['flags']},{int(row['relays']) - relays},"
                f"{float(row['lifetime']) * factor}\n"
                for row, factor in zip(rows, factors + [1] * len(rows))))
            return self.check(status=status).stderr

        judge([1.004] * 5)
        judge([1.019])
        judge([0.9] * 5, relays=-1)
        self.assertIn("0.60% on average", judge([1.006] * 5, status=1))
        self.assertEqual(judge([1.021], status=1), "few: the lifetime fell by 2.06%\n")
        self.assertRegex(judge([], relays=1, status=1), r"^target: \d+ relays, where \d+ were")

    def test_a_case_that_cannot_be_planned_fails(self):
        (self.folder / "cases.csv").write_text(CASES.replace("--relays=12", "--relays=2"))
        self.assertIn("few: relay-lifetime: ", self.check("few", status=1).stderr)
