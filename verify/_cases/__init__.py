"""Case files and damage lists, to problems for the solver."""
