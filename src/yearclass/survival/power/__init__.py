"""Power to detect a difference in survival between two groups of cohorts."""
