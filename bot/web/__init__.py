"""The web server: the upload page, the protest form, the judge's desk, the site and the health route."""
