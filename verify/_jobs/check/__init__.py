"""A user's formula: its verdict, and its repair."""
