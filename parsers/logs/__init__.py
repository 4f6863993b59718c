"""Logs with a line for each QSO: Ermak, Cabrillo and EDI."""
