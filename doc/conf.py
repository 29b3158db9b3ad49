# SPDX-License-Identifier: GPL-2.0-or-later
"""Sphinx's settings, for utils/check-docs."""

project = "relay-placement"
root_doc = "relay-placement"
highlight_language = "none"
# It would turn the two dashes of a flag into one.
smartquotes = False
pygments_style = "sphinx"
html_title = project
html_show_copyright = False
html_theme = "alabaster"
html_theme_options = {"page_width": "1200px", "body_max_width": "none", "code_font_size": "0.8em"}
