"""Where the site goes once it is built. docs/publishing.md explains every key."""

from typing import Annotated, Literal

from pydantic import Field

from config.channel_settings import Variable
from config.schema import Section

_Seconds = Annotated[float, Field(gt=0, le=86_400)]


class Ftp(Section):
    host: Annotated[str, Field(min_length=1)]
    port: Annotated[int, Field(ge=1, le=65535)] = 21
    user: str
    password_env: Variable = "LOGROBOT_FTP_PASSWORD"
    folder: str = ""  # on the host; by default where the login starts
    security: Literal["tls", "none"] = "tls"  # "tls" is explicit FTPS
    ca_file: str | None = None  # from the home folder
    timeout_seconds: _Seconds = 60


class Publish(Section):
    site_url: str | None = None  # where people see the site; what messages link to
    announce: tuple[str, ...] = ()  # addresses that get each table, such as "telegram:-1001234"
    diploma_template: str | None = None  # a Typst file, from the home folder
    show_contacts: bool = False  # publish the robot's own mail address and phone numbers
    ftp: Ftp | None = None
    command: tuple[str, ...] = ()  # a program and its arguments, in which {site} stands for the site's folder
    command_timeout_seconds: _Seconds = 600
