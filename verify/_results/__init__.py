"""What a job found, as plain data. Reports are drawn from this alone."""
