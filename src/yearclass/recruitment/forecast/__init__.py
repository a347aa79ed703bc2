"""How large is the coming year class?"""
