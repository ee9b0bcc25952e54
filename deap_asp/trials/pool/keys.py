"""A run's secret, and ZeroMQ sockets that talk only to those who have it."""

import hmac
import threading
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import zmq
from zmq.utils import z85

from ...model import AspError

_ZAP_ADDRESS = "inproc://zeromq.zap.01"


@dataclass(frozen=True, repr=False)
class Pass:
    """What admits a worker, and lets it know its owner: CURVE keys, as Z85 text."""

    server: str
    public: str
    secret: str

    def present(self, socket: zmq.Socket) -> zmq.Socket:
        """Ready a socket to connect."""
        socket.curve_serverkey = self.server.encode()
        socket.curve_publickey = self.public.encode()
        socket.curve_secretkey = self.secret.encode()
        return socket

    def signature(self, message: bytes) -> bytes:
        """32 bytes that only a holder can make."""
        return hmac.digest(self.secret.encode(), message, "sha256")


class GuardedContext(zmq.Context):
    """A context with new keys. Its sockets admit only those who present its `entry_pass`."""

    entry_pass: Pass
    _secret: bytes

    def __init__(self) -> None:
        if not zmq.has("curve"):
            raise AspError(
                "this pyzmq lacks CURVE, which keeps strangers out of the pool; install its wheel: "
                "pip install --force-reinstall --only-binary pyzmq pyzmq"
            )
        super().__init__()
        server, self._secret = zmq.curve_keypair()
        self.entry_pass = Pass(*(key.decode() for key in (server, *zmq.curve_keypair())))
        # Without a doorman, ZeroMQ admits whoever knows the server's public key. pyzmq's own is
        # stopped before the sockets are; this one, which `destroy` does not know, outlasts them.
        door: zmq.Socket = zmq.Socket(self, zmq.REP)
        door.bind(_ZAP_ADDRESS)
        admitted = z85.decode(self.entry_pass.public.encode())
        threading.Thread(target=_keep_door, args=(door, admitted), daemon=True).start()

    def socket(self, *arguments: Any, **options: Any) -> zmq.Socket:
        """A socket that is guarded before it can be bound."""
        socket = super().socket(*arguments, **options)
        socket.curve_secretkey = self._secret
        socket.curve_server = True
        socket.zap_domain = b"deap-asp"
        return socket


def _keep_door(door: zmq.Socket, admitted: bytes) -> None:
    """Answer ZeroMQ's authentication requests (its RFC 27) until the context ends."""
    with door, suppress(zmq.ContextTerminated):
        while True:
            version, request, _, _, _, mechanism, *keys = door.recv_multipart()
            is_ours = mechanism == b"CURVE" and hmac.compare_digest(keys[0], admitted)
            door.send_multipart([version, request, b"200" if is_ours else b"400", b"", b"", b""])
