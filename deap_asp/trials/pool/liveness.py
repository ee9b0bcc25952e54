"""A connection between each worker and the pool's owner, by which either sees the other die.

All that ever crosses it is the worker's name, signed. Each name is good once, so it is no use to
an eavesdropper.
"""

import hmac
import os
import selectors
import socket
import threading
from contextlib import suppress
from typing import cast

from .keys import Pass

_NAME_BYTES = 32
_GREETING_BYTES = _NAME_BYTES + 32
#: Lines that have yet to prove themselves. Beyond this, the oldest is dropped.
_MOST_STRANGERS = 128


def greeting(name: bytes, entry_pass: Pass) -> bytes:
    """What a worker says."""
    return name.ljust(_NAME_BYTES) + entry_pass.signature(name)


def exit_with_owner(address: str, port: int, name: bytes, entry_pass: Pass) -> None:
    """In a worker: say who this is, and exit as soon as the owner is gone, whatever is running."""

    def wait() -> None:
        with suppress(OSError):
            line.recv(1)
        os._exit(0)

    line = socket.create_connection((address, port))
    _keep_alive(line)
    line.sendall(greeting(name, entry_pass))
    threading.Thread(target=wait, daemon=True).start()


class WorkerWatch:
    """The owner's ends of the connections to its workers, by which it sees them come and die."""

    def __init__(self, address: str, entry_pass: Pass) -> None:
        self._pass = entry_pass
        self._listener = socket.create_server((address, 0), backlog=1024)
        self._listener.setblocking(False)
        self.port: int = self._listener.getsockname()[1]
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._listener, selectors.EVENT_READ)
        self._strangers: dict[socket.socket, bytes] = {}
        self._names: dict[socket.socket, bytes] = {}
        self._spent: set[bytes] = set()

    def cut(self) -> list[bytes]:
        """The workers whose lines have ended since the last call."""
        ended = []
        while events := self._selector.select(0):
            for line in (cast(socket.socket, key.fileobj) for key, _ in events):
                if line is self._listener:
                    self._accept()
                elif line in self._strangers:
                    self._hear(line)
                elif line in self._names:
                    ended.append(self._names.pop(line))
                    self._drop(line)
        return ended

    def names(self) -> list[bytes]:
        """The workers whose lines hold."""
        return list(self._names.values())

    def close(self) -> None:
        """End every line, and with it every worker."""
        for line in (self._listener, *self._strangers, *self._names):
            line.close()
        self._selector.close()

    def _accept(self) -> None:
        with suppress(BlockingIOError, ConnectionError):  # It has hung up already.
            line, _ = self._listener.accept()
            self._selector.register(line, selectors.EVENT_READ)
            self._strangers[line] = b""
            _keep_alive(line)
        if len(self._strangers) > _MOST_STRANGERS:
            self._drop(next(iter(self._strangers)))

    def _hear(self, line: socket.socket) -> None:
        try:
            received = line.recv(_GREETING_BYTES)
        except OSError:
            received = b""
        said = self._strangers[line] = self._strangers[line] + received
        if received and len(said) < _GREETING_BYTES:
            return
        name = said[:_NAME_BYTES].strip()
        if name in self._spent or not hmac.compare_digest(said, greeting(name, self._pass)):
            self._drop(line)
            return
        del self._strangers[line]
        self._names[line] = name
        self._spent.add(name)

    def _drop(self, line: socket.socket) -> None:
        self._strangers.pop(line, None)
        self._selector.unregister(line)
        line.close()


def _keep_alive(line: socket.socket) -> None:
    """Notice within a minute or two when the other host goes down."""
    line.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for option, value in {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 6}.items():
        if hasattr(socket, option):
            line.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
