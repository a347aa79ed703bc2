"""Generalised least squares: effects on growth, under the noise that years and cohorts share."""
