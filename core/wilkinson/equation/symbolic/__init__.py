"""F for a matrix with parameters. Start with `factors`."""
