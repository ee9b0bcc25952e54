"""Everything that leans on the internals of SCOOP 0.7.2.0.

As it comes, SCOOP listens on every interface, takes running tasks for lost and runs them again,
and has its root run tasks, during which it collects no results. So our pools keep SCOOP's broker,
workers and launcher, but this process only hands out futures and collects them.
"""

import logging
import os
import pickle
import shlex
import sys
import threading
import time
from collections.abc import Generator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any
from unittest.mock import patch

import scoop
import zmq
from scoop import _control, futures, utils
from scoop._comm.scoopzmq import SHUTDOWN, TASK, ZMQCommunicator
from scoop._types import Future, FutureQueue
from scoop.broker.brokerzmq import Broker
from scoop.launch import Host
from scoop.launch.constants import BASE_SSH

from ..task import Outcome, Task
from .pickled_task import PickledTask, packed, run_pickled

_SCRIPT = str(Path(__file__).with_name("worker.py"))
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
        with patch.object(utils, "initLogging", return_value=logger):  # It disables all loggers.
            self._broker = Broker(f"tcp://{address}:*", f"tcp://{address}:*")
        # Otherwise a message for a dead worker kills the broker.
        self._broker.task_socket.setsockopt(zmq.ROUTER_MANDATORY, 0)
        self._ports = self._broker.getPorts()
        self._thread = threading.Thread(target=self._broker.run, daemon=True)
        self._thread.start()
        self._context = zmq.Context()
        self._socket = self._context.socket(zmq.DEALER)
        self._socket.setsockopt(zmq.IDENTITY, _ROOT)
        self._socket.connect(f"tcp://{address.replace('0.0.0.0', '127.0.0.1')}:{self._ports[0]}")

    def submit(self, pickled: PickledTask) -> bytes:
        """Queue a pickled for the next idle worker, and return its ticket."""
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

    def command(self, host: str, workers: int, address: str, arguments: list[str]) -> list[str]:
        """The command that starts a host's workers, by SCOOP's launcher where there are several."""
        if is_local(host) and workers == 1:
            options = f"--size 2 --taskPort {self._ports[0]} --metaPort {self._ports[1]}".split()
            options += ["--brokerHostname", address, "--workingDirectory", "."]
            return [sys.executable, "-m", "scoop.bootstrap.__main__", *options, _SCRIPT, *arguments]
        launcher, path = Host(host), os.environ.get("PYTHONPATH")
        launcher.setWorkerAmount(workers)
        launcher.setWorker(
            **dict.fromkeys(["nice", "origin", "debug", "profiling", "prolog"]),
            pythonExecutable=shlex.quote(sys.executable),
            pythonPath=path and not is_local(host) and shlex.quote(path),
            executable=shlex.quote(_SCRIPT),
            args=arguments,
            path=".",
            size=2,  # A worker that believes itself alone hoards tasks.
            brokerHostname=address,
            brokerPorts=self._ports,
            verbose=0,
            backend="ZMQ",
        )
        if is_local(host):
            return shlex.split(launcher.getCommand())
        return ["ssh", *BASE_SSH[1:], "-oConnectTimeout=20", host, launcher.getCommand()]

    def close(self) -> None:
        """Stop the broker."""
        self._socket.send(SHUTDOWN)
        self._thread.join(5)
        self._context.destroy(linger=0)


def _ticket(future: Any) -> bytes:
    return pickle.dumps(future.id, pickle.HIGHEST_PROTOCOL)


def tame_worker(name: bytes) -> None:
    """Before a worker connects: it takes this name, listens nowhere, and reports nothing lost."""
    bind = zmq.Socket.bind

    def skip_bind(*_: object) -> None:
        scoop.worker = name
        zmq.Socket.bind = bind  # type: ignore[method-assign]

    zmq.Socket.bind = skip_bind  # type: ignore[method-assign, assignment]
    ZMQCommunicator.addPeer = lambda *_: None  # Results then go by way of the broker.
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
