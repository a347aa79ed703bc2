"""Several analyses of one stock: the study file, saved results and the demo."""
