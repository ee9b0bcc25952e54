"""SCOOP's broker and workers. This leans on the internals of SCOOP 0.7.2.0.

As it comes, SCOOP unpickles whatever reaches it on any interface, takes running tasks for lost and
runs them again, and has its root run tasks, during which it collects no results. So our pools keep
SCOOP's broker and workers, behind keys, but this process only hands out futures and collects them.
"""

import logging
import pickle
import threading
import time
from collections.abc import Generator
from contextlib import suppress
from itertools import islice
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import scoop
import zmq
from scoop import _control, futures, utils
from scoop._comm.scoopzmq import SHUTDOWN, TASK, ZMQCommunicator
from scoop._types import Future, FutureQueue
from scoop.bootstrap.__main__ import Bootstrap
from scoop.broker import brokerzmq

from ..task import Outcome, Task
from .keys import GuardedContext, Pass
from .pickled_task import PickledTask, packed, run_pickled

_ROOT = b"root"
_LEAST_PATIENCE = 60


def is_local(host: str) -> bool:
    """Whether SCOOP takes the name for this machine's."""
    return host in utils.localHostnames


class Exchange:
    """A broker on one address, and the root's connection to it. A ticket identifies a future."""

    def __init__(self, address: str) -> None:
        logger = logging.Logger("scoop")
        logger.addHandler(logging.NullHandler())
        guarded = GuardedContext()
        self.entry_pass = guarded.entry_pass
        guarded_zmq = SimpleNamespace(**vars(zmq) | {"Context": lambda *_: guarded})
        with (
            patch.object(utils, "initLogging", return_value=logger),  # It disables all loggers.
            patch.object(brokerzmq, "zmq", guarded_zmq),
        ):
            self._broker = brokerzmq.Broker(f"tcp://{address}:*", f"tcp://{address}:*")
        # Otherwise a message for a dead worker kills the broker.
        self._broker.task_socket.setsockopt(zmq.ROUTER_MANDATORY, 0)
        self.ports: tuple[int, int] = self._broker.getPorts()
        self._thread = threading.Thread(target=self._broker.run, daemon=True)
        self._thread.start()
        self._context = zmq.Context()
        self._socket = self.entry_pass.present(self._context.socket(zmq.DEALER))
        self._socket.setsockopt(zmq.IDENTITY, _ROOT)
        self._socket.connect(f"tcp://{address.replace('0.0.0.0', '127.0.0.1')}:{self.ports[0]}")

    def submit(self, pickled: PickledTask) -> bytes:
        """Queue a task for the next idle worker, and return its ticket."""
        with patch.object(scoop, "worker", _ROOT, create=True):
            future = Future((_ROOT, -1), run_pickled, pickled)
        del _control.futureDict[future.id]
        self._socket.send_multipart([TASK, _ticket(future), pickle.dumps(future)])
        return _ticket(future)

    def collect(self, seconds: float) -> tuple[bytes, Outcome | str] | None:
        """The next ticket to come back in that time, with its outcome or else a traceback."""
        if not self._socket.poll(int(1000 * seconds)):
            return None
        future = pickle.loads(self._socket.recv_multipart()[1])
        return _ticket(future), future.resultValue or repr(future.exceptionValue)

    def tickets_of(self, dead_worker: bytes) -> list[bytes]:
        """What the worker had been given. It is given no more."""
        with suppress(ValueError, RuntimeError):
            self._broker.available_workers.remove(dead_worker)
        return list(self._broker.assigned_tasks.get(dead_worker, ()))

    def close(self) -> None:
        """Stop the broker."""
        self._socket.send(SHUTDOWN)
        self._thread.join(5)
        self._context.destroy(linger=0)


def _ticket(future: Any) -> bytes:
    return pickle.dumps(future.id, pickle.HIGHEST_PROTOCOL)


def serve(name: bytes, address: str, ports: tuple[int, int], entry_pass: Pass) -> None:
    """Be a worker of that broker."""
    _tame_worker(name, entry_pass)
    bootstrap = Bootstrap()
    bootstrap.makeParser()
    # A worker that believes itself alone hoards tasks, and one without a script multicasts.
    options = f"--size 2 --taskPort {ports[0]} --metaPort {ports[1]} --brokerHostname {address}"
    bootstrap.args = bootstrap.parser.parse_args([*options.split(), __file__])
    bootstrap.log = logging.getLogger("scoop")
    bootstrap.setScoop()
    futures._startup(None)


def _tame_worker(name: bytes, entry_pass: Pass) -> None:
    """It takes this name, shows its pass, listens nowhere, and reports nothing lost."""
    bind, create = zmq.Socket.bind, ZMQCommunicator.createZMQSocket

    def skip_bind(*_: object) -> None:
        scoop.worker = name
        zmq.Socket.bind = bind  # type: ignore[method-assign]

    zmq.Socket.bind = skip_bind  # type: ignore[method-assign, assignment]
    ZMQCommunicator.addPeer = lambda *_: None  # Results then go by way of the broker.
    ZMQCommunicator.createZMQSocket = lambda *kind: entry_pass.present(create(*kind))
    ZMQCommunicator.shutdown = lambda _: None  # One worker's end is not the pool's.
    ZMQCommunicator._reportFutures = lambda _: None
    FutureQueue.askForPreviousFutures = lambda _: None


def run_in_launched_pool(tasks: list[Task]) -> Generator[Outcome, None, None]:
    """Use the pool of ``python -m scoop``. A task counts as lost only after a long silence."""
    ask = FutureQueue.askForPreviousFutures
    heard_at, longest_silence = time.monotonic(), 0.0

    def ask_patiently(queue: Any) -> None:
        nonlocal heard_at
        if time.monotonic() - heard_at > max(_LEAST_PATIENCE, 3 * longest_silence):
            heard_at = time.monotonic()
            ask(queue)

    pickled_tasks = (packed(task, with_script=False) for task in tasks)
    with patch.object(FutureQueue, "askForPreviousFutures", ask_patiently):
        while batch := list(islice(pickled_tasks, 50 * max(2, scoop.SIZE))):
            for outcome in futures.map_as_completed(run_pickled, batch):
                seconds = outcome.record["seconds"] if outcome.record else 0.0
                heard_at, longest_silence = time.monotonic(), max(longest_silence, seconds)
                yield outcome
