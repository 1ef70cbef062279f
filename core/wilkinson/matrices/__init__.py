"""The exact matrix types, their entries and enclosures. Start with `matrix`."""
