"""LaTeX as papers print it, to the same trees as plain text.

    tokens      text to tokens, nested by their brackets
    statements  a display to its equations and conditions
    symbols     a letter with its subscript and marks, and the names that it may stand for
    glossary    the names of a case, and its definitions
    reader      tokens to a tree; `calls` and `series` hold its functions, sums and integrals
    texts       whole formulas and `where` clauses

What can be read in two ways is refused, with both readings.
"""
