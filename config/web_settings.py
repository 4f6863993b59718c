"""The settings of the upload page and the judge's desk. docs/web.md explains every key."""

from typing import Annotated

from pydantic import Field

from config.channel_settings import Url
from config.schema import Section


class Web(Section):
    host: Annotated[str, Field(min_length=1)] = "127.0.0.1"
    port: Annotated[int, Field(ge=1, le=65535)] = 8080
    public_url: Url | None = None
    trust_proxy: bool = False  # every request comes through a reverse proxy that sets X-Forwarded-For

    @property
    def local_url(self) -> str:
        """The address at which a browser on this machine finds the server."""
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host)
        return f"http://[{host}]:{self.port}" if ":" in host else f"http://{host}:{self.port}"

    @property
    def url(self) -> str:
        return self.public_url or self.local_url
