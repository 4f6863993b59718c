"""The SQLite database, one module for each kind of row."""
