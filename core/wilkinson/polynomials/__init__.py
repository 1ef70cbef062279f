"""Integer polynomials, and their real and complex zeros. Start with `real_zeros`."""
