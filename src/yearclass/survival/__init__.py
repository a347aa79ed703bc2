"""Does juvenile mortality differ by cohort and age?"""
