"""Text and LaTeX to one tree, which is walked and never passed to `eval`; its value and edits."""
