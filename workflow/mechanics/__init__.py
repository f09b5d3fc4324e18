"""Pure numerics: no database, no files, no printing."""
