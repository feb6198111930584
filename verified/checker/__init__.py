"""The trusted code: it alone says "proved" of a pattern."""
