"""What a worker is told as it starts, and what it then does."""

import json
import secrets
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path

from . import program
from .keys import Pass
from .liveness import exit_with_owner
from .scoop_internals import serve


@dataclass(frozen=True, repr=False)
class Briefing:
    """Where the owner is, the fields of its `Pass`, and how its program was started."""

    address: str
    broker_ports: tuple[int, int]
    watch_port: int
    keys: tuple[str, ...]
    group: int
    path: list[str] = field(default_factory=program.import_path)
    arguments: list[str] = field(default_factory=lambda: list(map(str, sys.argv)))
    folder: str = field(default_factory=lambda: str(Path.cwd()))

    def line(self, workers: int | None) -> bytes:
        """As the worker script reads it."""
        return json.dumps(asdict(self) | {"workers": workers}).encode() + b"\n"

    def follow(self) -> None:
        """Work for the owner until it is gone."""
        name, entry_pass = f"{self.group}-{secrets.token_hex(8)}".encode(), Pass(*self.keys)
        try:
            exit_with_owner(self.address, self.watch_port, name, entry_pass)
        except OSError as error:
            sys.exit(f"a worker could not reach {self.address}, port {self.watch_port}: {error}")
        program.enter(self.arguments, self.folder)
        serve(name, self.address, self.broker_ports, entry_pass)
