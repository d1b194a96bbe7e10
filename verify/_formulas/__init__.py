"""The arithmetic of case files: parsed to a tree and walked, never passed to `eval`."""
