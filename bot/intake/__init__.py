"""From a stored message to a report and its receipt."""
