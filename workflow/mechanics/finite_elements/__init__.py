"""Wheel and worm as finite elements, for a solver that knows nothing of ours: meshes, decks and what follows."""
