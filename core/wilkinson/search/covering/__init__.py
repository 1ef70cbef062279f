"""The search for the evidence that `proof.real.separation` checks. Start with `passes`."""
