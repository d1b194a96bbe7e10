"""The four jobs, each a public function that a command calls."""
