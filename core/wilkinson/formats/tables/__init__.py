"""Matrices laid out in rows: tables, displays and LaTeX. Start with `table`."""
