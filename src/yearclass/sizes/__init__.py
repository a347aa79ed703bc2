"""What will fish of each age weigh or measure in the next few years?"""
