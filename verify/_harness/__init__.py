"""From a formula and a numerical reference to a verdict."""
