"""How does the variance of mortality follow its mean?"""
