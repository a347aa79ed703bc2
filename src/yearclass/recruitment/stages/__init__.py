"""How well do the surveys predict recruitment?"""
