"""From a duty to a gear: proportions, missing dimensions, relief and size."""
