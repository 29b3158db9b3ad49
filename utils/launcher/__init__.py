# SPDX-License-Identifier: GPL-2.0-or-later
"""What ./ns3 does: install packages, fetch ns-3, keep a build tree, run programs and tests."""
