"""A SCOOP pool of our own: it starts the workers, watches them, and replaces those that die."""

import subprocess
import tempfile
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, suppress
from dataclasses import astuple
from itertools import islice

from ...formats.faults import warn
from ...model import AspError
from ..task import Outcome, Task
from ..trial import Key
from .briefing import Briefing
from .hosts import LOCAL_WORKER, LOOPBACK, Host
from .liveness import WorkerWatch
from .pickled_task import PickledTask, packed
from .scoop_internals import Exchange

#: How often a trial may kill its worker, and how often a host's workers may die for no trial.
ATTEMPTS = 3
_LOOK_EVERY = 0.05


class _HostWorkers:
    """The process that stands for one host's workers: a local worker itself, or ssh."""

    def __init__(self, host: Host, briefing: Briefing) -> None:
        self.host, self._briefing = host, briefing
        self.idle_deaths = 0
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - `close` closes it.
        self.start()

    def start(self) -> None:
        is_own, command = self.host == LOCAL_WORKER, self.host.command()
        try:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                # What trials print must not get into the JSON on standard output.
                stdout=2 if is_own else self._log,
                stderr=subprocess.STDOUT,
                start_new_session=True,  # Ctrl-C is for the owner, who then ends them all.
            )
        except OSError as error:
            raise AspError(f"{command[0]} could not be started: {error.strerror}") from None
        with suppress(OSError):  # It has ended already, as `has_ended` will tell.
            if self._process.stdin:
                self._process.stdin.write(
                    self._briefing.line(None if is_own else self.host.workers)
                )
                self._process.stdin.flush()

    def has_ended(self) -> bool:
        if self._process.poll() is None:
            return False
        self._process.communicate()
        return True

    def last_words(self) -> str:
        self._log.seek(0)
        lines = self._log.read().decode(errors="replace").strip().splitlines()
        words = [f"exit code {self._process.returncode}", *dict.fromkeys(lines[-6:])]
        if "Host key verification failed." in words:
            words.append(f"Check its key, and accept it, by running: ssh {self.host.name}")
        return "\n  ".join(words)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            if self._process.stdin:
                self._process.stdin.close()
        self._log.close()


class _Pool:
    """A broker, the workers of each host, and the watch that is kept on them."""

    def __init__(self, hosts: list[Host], stack: ExitStack) -> None:
        ways_back = [host.way_back() for host in hosts]
        is_one_way = len(set(ways_back)) == 1 and ways_back[0][0].isdigit()
        address = ways_back[0] if is_one_way else "0.0.0.0"
        self._exchange = stack.enter_context(closing(Exchange(address)))
        entry_pass, ports = self._exchange.entry_pass, self._exchange.ports
        self._watch = stack.enter_context(closing(WorkerWatch(address, entry_pass)))
        self._groups: dict[bytes, _HostWorkers] = {}
        for number, (host, way_back) in enumerate(zip(hosts, ways_back, strict=True)):
            briefing = Briefing(way_back, ports, self._watch.port, astuple(entry_pass), number)
            group = _HostWorkers(host, briefing)
            self._groups[b"%d" % number] = stack.enter_context(closing(group))
        self._pending: dict[bytes, PickledTask] = {}
        self._dead: set[bytes] = set()
        self._deaths: Counter[Key] = Counter()

    def run(self, pickled_tasks: Iterator[PickledTask]) -> Iterator[Outcome]:
        while True:
            # A short queue keeps the workers busy, and the memory flat.
            room = 2 * max(1, len(self._watch.names())) - len(self._pending)
            for pickled in islice(pickled_tasks, max(0, room)):
                self._submit(pickled)
            if not self._pending:
                return
            if reply := self._exchange.collect(_LOOK_EVERY):
                ticket, outcome = reply
                if finished := self._pending.pop(ticket, None):
                    yield (
                        Outcome(finished.key, None, outcome)
                        if isinstance(outcome, str)
                        else outcome
                    )
            yield from self._rerun_orphans()
            self._replace_ended()

    def _submit(self, pickled: PickledTask) -> None:
        self._pending[self._exchange.submit(pickled)] = pickled

    def _rerun_orphans(self) -> Iterator[Outcome]:
        """Run again what dead workers held, or give it up."""
        self._dead.update(self._watch.cut())
        for worker in self._dead:
            for ticket in self._pending.keys() & self._exchange.tickets_of(worker):
                pickled = self._pending.pop(ticket)
                self._deaths[pickled.key] += 1
                if group := self._groups.get(_group_of(worker)):
                    group.idle_deaths = 0
                if self._deaths[pickled.key] < ATTEMPTS:
                    warn(str(pickled.key), "its worker died, so it is run again")
                    self._submit(pickled)
                else:
                    yield Outcome(pickled.key, error=f"Its worker died, {ATTEMPTS} times over.")

    def _replace_ended(self) -> None:
        for number, group in list(self._groups.items()):
            if not group.has_ended():
                continue
            # A trial's own child process can hold a dead worker's line open.
            self._dead.update(name for name in self._watch.names() if _group_of(name) == number)
            group.idle_deaths += 1
            if group.idle_deaths < ATTEMPTS:
                group.start()
                continue
            del self._groups[number]
            where = "this machine" if group.host.name == LOOPBACK else group.host.name
            if not self._groups:
                raise AspError(f"no worker is left; those on {where} ended: {group.last_words()}")
            warn(where, f"going on without its workers, which ended: {group.last_words()}")


def _group_of(worker: bytes) -> bytes:
    return worker.partition(b"-")[0]


def run_in_pool(hosts: list[Host], tasks: list[Task]) -> Generator[Outcome, None, None]:
    """Run the tasks on these hosts' workers. However this ends, no worker is left."""
    for task in {task.key.algorithm: task for task in tasks}.values():
        packed(task, with_script=True)  # Better refused now than halfway through.
    with ExitStack() as stack:
        yield from _Pool(hosts, stack).run(packed(task, with_script=True) for task in tasks)
