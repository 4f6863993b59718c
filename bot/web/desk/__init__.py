"""The judge's desk in web pages. `access.guard` stands before every address under /desk."""
