"""The method of arXiv:2303.07235, exactly: Φ, F and its zeros. Start with `curve`."""
