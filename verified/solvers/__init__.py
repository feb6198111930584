"""Searches for solutions and witnesses. Nothing here is trusted."""
