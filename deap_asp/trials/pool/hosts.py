"""Where workers run, and the address by which they reach this machine."""

import re
import shlex
import socket
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from ...formats.faults import Faults, quoted
from ...formats.files import read_bytes
from ...formats.tables.text import decode
from .scoop_internals import is_local

LOOPBACK = "127.0.0.1"
_LINE = re.compile(r"((?:\w[\w.-]*@)?\w[\w.-]*)(?:\s+(?:slots=)?([0-9]{1,4}))?", re.ASCII)
_SCRIPT = str(Path(__file__).with_name("worker.py"))
# No terminal, which would echo the keys; and no questions, so an unknown host key is refused.
_SSH = ("ssh", "-T", "-x", "-oBatchMode=yes", "-oConnectTimeout=20", "-oServerAliveInterval=300")


class Host(NamedTuple):
    """A host and its number of workers; 0 means one for each of its cores."""

    name: str
    workers: int

    def command(self) -> list[str]:
        """What starts its workers. They are told the rest on standard input."""
        flags = subprocess._args_from_interpreter_flags()  # type: ignore[attr-defined]
        python = [sys.executable, *flags, _SCRIPT]
        return python if is_local(self.name) else [*_SSH, self.name, shlex.join(python)]

    def way_back(self) -> str:
        """This machine's address, as the host sees it."""
        if is_local(self.name):
            return LOOPBACK
        try:
            with socket.socket(type=socket.SOCK_DGRAM) as probe:
                probe.connect((self.name.rpartition("@")[2], 22))  # It only looks up the route.
                return probe.getsockname()[0]
        except OSError:  # It may be a name that only ssh knows.
            return socket.gethostname()


LOCAL_WORKER = Host(LOOPBACK, 1)


def read_hosts(path: Path) -> list[Host]:
    """A host file: a name on each line, and perhaps a number of workers."""
    faults, hosts = Faults(str(path), "line"), []
    for number, line in enumerate(decode(read_bytes(path), str(path)).splitlines(), 1):
        text = line.partition("#")[0].strip()
        if match := _LINE.fullmatch(text):
            hosts.append(Host(match[1], int(match[2] or 0)))
        elif text:
            faults.add(number, f"{quoted(text)} is not a host and its workers, such as node7 16")
    faults.check()
    if not hosts:
        faults.stop(None, "it lists no host")
    return hosts
