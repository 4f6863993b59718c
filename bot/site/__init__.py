"""The public static site, and its way to the club's host."""
