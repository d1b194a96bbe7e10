"""A sparse finite-difference solver for cables joined by rubber in shear."""
