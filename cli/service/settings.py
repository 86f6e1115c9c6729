"""Who may reach the service, and how much they may ask of it."""

import ipaddress
from dataclasses import dataclass

from rcverify.engine.errors import Fault, InputError

SHORTEST_TOKEN = 16


@dataclass(frozen=True)
class Limits:
    body_bytes: int = 10_000_000
    queue: int = 50
    """Jobs that may wait, beside those that run."""
    elements: int = 10_000
    samples: int = 1_000
    seconds: float = 300.0
    kept_jobs: int = 1_000


def _as_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    """No name is looked up: any but "localhost" may lead somewhere else tomorrow."""
    address = _as_address(host)
    return address.is_loopback if address else host.lower() == "localhost"


@dataclass(frozen=True)
class Access:
    """Cannot be made in a way that opens the service to other machines without a token."""

    host: str = "127.0.0.1"
    token: str | None = None
    other_names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        mend = (
            'Set RCVERIFY_TOKEN, for example to what `python -c "import secrets; print(secrets.token_hex())"` prints.'
        )
        if self.token is None:
            for option, name in (("--host", self.host), *(("--allow-host", name) for name in self.other_names)):
                if not is_loopback(name):
                    raise InputError([Fault(option, f"{name!r} is not a loopback address, so it needs a token", mend)])
        elif len(self.token) < SHORTEST_TOKEN or not all("!" <= letter <= "~" for letter in self.token):
            problem = f"must be at least {SHORTEST_TOKEN} ASCII characters, without spaces"
            raise InputError([Fault("token", problem, mend)])

    def answers_to(self, name: str) -> bool:
        """Whether a request may call the service by this name. Refusing the rest defeats DNS rebinding."""
        if is_loopback(name) or name in (known.lower() for known in (self.host, *self.other_names)):
            return True
        bound = _as_address(self.host)
        return bool(bound and bound.is_unspecified and _as_address(name))
