# SPDX-License-Identifier: GPL-2.0-or-later

project = "bq27x10"
author = "The bq27x10 developers"
copyright = author

highlight_language = "none"
html_theme_options = {"page_width": "1100px"}
