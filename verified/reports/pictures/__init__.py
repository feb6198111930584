"""Illustrations, in floating point. Nothing here takes part in a proof."""
