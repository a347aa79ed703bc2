"""How an analysis and its options are declared, once, for every way of running it.

Nothing here imports NumPy or pandas, so that the command line can show its help at once.
"""
