"""Calculations, audit, documents and the command line. The public functions are in `api`."""
