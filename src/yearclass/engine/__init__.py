"""Numerics on arrays, shared by every model. Nothing here knows a fish from a label."""
