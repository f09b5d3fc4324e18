"""Compliance and solvers of elastic-plastic contact. Knows no gear."""
