"""Survival relative to the typical year class, by the cohort model."""
