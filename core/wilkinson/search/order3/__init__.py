"""The real distance of a 3×3 matrix, by algebra. Start with `evidence`."""
