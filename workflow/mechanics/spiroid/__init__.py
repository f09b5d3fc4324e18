"""The spiroid gear: flanks, mesh, bending, run-in, efficiency and rating. Inside: mm, N, MPa, rad."""
