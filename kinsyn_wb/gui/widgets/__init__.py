"""Widgets that know nothing of mechanisms: tables, charts, and boxes for quantities and formulas."""
