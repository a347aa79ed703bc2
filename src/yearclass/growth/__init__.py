"""Do prey, density or temperature drive growth?"""
