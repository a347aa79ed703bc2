"""Which life stage predicts the year class, and how well?"""
