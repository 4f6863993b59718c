"""The ways by which messages come and go, each behind the interface of `base`."""
