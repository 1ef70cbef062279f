"""The lowest saddle of σ_min(ζI − A), and fences at its level. Start with `distance`."""
