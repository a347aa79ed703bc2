"""Could an effect on growth have been detected, and what would it take?"""
