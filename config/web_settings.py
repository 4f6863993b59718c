"""The settings of the upload page and the judge's desk."""

from typing import Annotated

from pydantic import Field

from config.schema import Section


class Web(Section):
    host: str = "127.0.0.1"
    port: Annotated[int, Field(ge=1, le=65535)] = 8080
    public_url: str | None = None
