"""A stage from its first report to its final results."""
