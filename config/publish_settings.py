"""Where the site goes once it is built."""

from config.schema import Section


class Publish(Section):
    site_url: str | None = None  # where people see the site; what messages link to
    announce: tuple[str, ...] = ()  # addresses that get each table, such as "telegram:-1001234"
    diploma_template: str | None = None  # a Typst file, from the home folder
