"""The formulas of the three geometries, and what derives from a solution."""
