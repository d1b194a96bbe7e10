"""What every other room may use: the error, limits, wording, workers and a rope's extent."""
