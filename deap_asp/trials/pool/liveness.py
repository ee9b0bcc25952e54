"""A connection between each worker and the pool's owner, by which either sees the other die."""

import os
import selectors
import socket
import threading
from contextlib import suppress

_NAME_BYTES = 32


def exit_with_owner(address: str, port: int, name: bytes) -> None:
    """In a worker: say who this is, and exit as soon as the owner is gone, whatever is running."""

    def wait() -> None:
        with suppress(OSError):
            line.recv(1)
        os._exit(0)

    line = socket.create_connection((address, port))
    _keep_alive(line)
    line.sendall(name.ljust(_NAME_BYTES))
    threading.Thread(target=wait, daemon=True).start()


class WorkerWatch:
    """The owner's ends."""

    def __init__(self, address: str) -> None:
        self._listener = socket.create_server((address, 0), backlog=1024)
        self.port: int = self._listener.getsockname()[1]
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._listener, selectors.EVENT_READ)
        self._names: dict[socket.socket, bytes] = {}

    def cut(self) -> list[bytes]:
        """The workers whose lines have ended since the last call."""
        ended = []
        while events := self._selector.select(0):
            for line in (key.fileobj for key, _ in events):
                if line is self._listener:
                    self._accept()
                elif isinstance(line, socket.socket) and not self._receive(line):
                    self._selector.unregister(line)
                    line.close()
                    ended.append(self._names.pop(line).strip())
        return ended

    def names(self) -> list[bytes]:
        """The workers whose lines hold."""
        return [name.strip() for name in self._names.values()]

    def close(self) -> None:
        """End every line, and with it every worker."""
        for line in (self._listener, *self._names):
            line.close()
        self._selector.close()

    def _accept(self) -> None:
        line, _ = self._listener.accept()
        _keep_alive(line)
        self._selector.register(line, selectors.EVENT_READ)
        self._names[line] = b""

    def _receive(self, line: socket.socket) -> bool:
        try:
            received = line.recv(_NAME_BYTES)
        except OSError:
            return False
        self._names[line] += received
        return bool(received) and len(self._names[line]) <= _NAME_BYTES


def _keep_alive(line: socket.socket) -> None:
    """Notice within a minute or two when the other host goes down."""
    line.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for option, value in {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 6}.items():
        if hasattr(socket, option):
            line.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
