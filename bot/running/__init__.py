"""The unattended work: polling, sending, publishing and keeping copies, once or on a schedule."""
