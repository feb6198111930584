"""Exact numbers, surfaces, problems and certificates. Imports nothing else of ours."""
