"""Reports typed by hand: lists of calls and claimed results."""
