"""Made-up contests, played through the real robot."""
