"""How production errors and relief move a rating, and the statistics of a production run."""
