"""A host's name and port, as flags and headers write them."""

import re
from typing import NamedTuple, Self

DEFAULT_PORTS = {"http": 80, "https": 443}

_AUTHORITY = re.compile(
    r"(?:(?P<name>[\w.-]+)|\[(?P<ip>[\da-f:.]+)\])(?::(?P<port>\d{1,5})?)?", re.ASCII
)


class Authority(NamedTuple):
    """A host's name, and its port if one is given."""

    name: str
    port: int | None = None

    @classmethod
    def parse(cls, text: str) -> Self | None:
        """From `name`, `name:8443` or `[::1]:8443`; None if the text is anything else."""
        found = _AUTHORITY.fullmatch(text.lower())
        if found is None:
            return None
        name, port = found["name"] or found["ip"], found["port"]
        if port is None:
            return cls(name)
        return cls(name, int(port)) if 0 < int(port) < 2**16 else None

    @classmethod
    def of_origin(cls, origin: str) -> Self | None:
        """Where a web page is served from, always with its port."""
        scheme, _, rest = origin.lower().partition("://")
        found = cls.parse(rest)
        if found is None or scheme not in DEFAULT_PORTS:
            return None
        return cls(found.name, found.port or DEFAULT_PORTS[scheme])

    def may_be(self, other: "Authority") -> bool:
        """Whether the two agree in all that both give."""
        ports = {self.port, other.port} - {None}
        return self.name == other.name and len(ports) <= 1
