"""Computed figures beside published ones: what `spiroid validate` runs."""
