"""Typed, tidy tables of a stock, made once from any file and used by every analysis."""
