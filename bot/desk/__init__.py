"""What needs the judge, and what he can decide. The command line and the web pages both stand on it."""
