"""The equation F̃ of the complex distance (Section 7). Start with `curve`."""
