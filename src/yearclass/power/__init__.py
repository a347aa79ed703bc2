"""Simulate, fit, test: what the three power analyses share."""
