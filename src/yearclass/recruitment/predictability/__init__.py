"""How well could each stage predict recruitment, going by the life table?"""
