"""How the service is run, and who may write to it."""

import ipaddress
import json
import os
from dataclasses import asdict, dataclass, field
from typing import Literal, Self
from urllib.parse import urlsplit

WriteAccess = Literal["open", "token", "none"]

SHORTEST_TOKEN = 12
_VARIABLE = "DUTYPOINT_SERVICE"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def hostname(address: str) -> str:
    """The name alone, as a browser sends it, of `name`, `name:8443` or `https://name/`."""
    try:
        return str(ipaddress.ip_address(address))
    except ValueError:
        pass
    try:
        name = urlsplit(address if "://" in address else f"//{address}").hostname or ""
        return name.rstrip(".").encode("idna").decode()
    except ValueError:
        return ""


@dataclass(frozen=True, kw_only=True)
class Settings:
    db: str | None = field(default=None, repr=False)
    host: str = "127.0.0.1"
    read_only: bool = False
    token: str | None = field(default=None, repr=False)
    allowed_hosts: tuple[str, ...] = ()
    """Names that the service is reached by, beside the machine's own."""

    @property
    def allowed_names(self) -> set[str]:
        return set(map(hostname, self.allowed_hosts)) - {""}

    @property
    def shared(self) -> bool:
        """Whether others can reach it: directly, or through a proxy that has a name."""
        return not all(map(is_loopback, (self.host, *self.allowed_names)))

    @property
    def write_access(self) -> WriteAccess:
        if self.read_only or (self.shared and not self.token):
            return "none"
        return "token" if self.token else "open"

    def hand_to_workers(self) -> None:
        """Worker processes start afresh, and inherit the environment alone."""
        os.environ[_VARIABLE] = json.dumps(asdict(self))

    @classmethod
    def of_this_worker(cls) -> Self:
        given = json.loads(os.environ[_VARIABLE])
        return cls(**{**given, "allowed_hosts": tuple(given["allowed_hosts"])})
