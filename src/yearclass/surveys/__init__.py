"""How good are my surveys, and how strong is each year class?"""
