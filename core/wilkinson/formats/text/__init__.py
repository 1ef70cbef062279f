"""What all text formats share, and those with a fixed syntax. Start with `detection`."""
