"""Growing a shape for each body, out of convex pieces that keep clear of all else."""
