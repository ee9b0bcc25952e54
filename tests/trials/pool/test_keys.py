"""Only a run's own workers get into its pool. Every client here is aimed at the test's own pool."""

import json
import os
import pickle
import socket
import sys
from contextlib import closing
from dataclasses import replace
from functools import partial

import psutil
import pytest
import zmq
from zmq.utils.monitor import recv_monitor_message

import deap_asp as asp
from deap_asp.trials.pool.hosts import LOOPBACK
from deap_asp.trials.pool.keys import Pass
from deap_asp.trials.pool.liveness import WorkerWatch, greeting
from deap_asp.trials.pool.scoop_internals import Exchange
from tests.trials.functions import traced
from tests.trials.pool.test_pool import is_gone, outcomes, wait_until

PASS = Pass("server", "public", "secret")
SETTLED = (
    zmq.EVENT_HANDSHAKE_SUCCEEDED
    | zmq.EVENT_HANDSHAKE_FAILED_NO_DETAIL
    | zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL
    | zmq.EVENT_HANDSHAKE_FAILED_AUTH
    | zmq.EVENT_DISCONNECTED
)


class Marker:
    """Unpickling it makes a folder."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.makedirs, (str(self.path), 0o700, True)


def is_admitted(port, kind, entry_pass, marker):
    with zmq.Context() as context, context.socket(kind) as client:
        client.linger = 0
        if entry_pass:
            entry_pass.present(client)
        with client.get_monitor_socket(SETTLED) as monitor:
            client.connect(f"tcp://{LOOPBACK}:{port}")
            if kind == zmq.DEALER:
                client.send_multipart([b"I", pickle.dumps({"marker": Marker(marker)})])
            assert monitor.poll(60_000)
            is_in = recv_monitor_message(monitor)["event"] == zmq.EVENT_HANDSHAKE_SUCCEEDED
            client.disable_monitor()
        if is_in and kind == zmq.DEALER:
            assert client.poll(60_000)
        return is_in


def with_other_keys(entry_pass):
    public, secret = (key.decode() for key in zmq.curve_keypair())
    return replace(entry_pass, public=public, secret=secret)


@pytest.mark.parametrize(("port", "kind"), [(0, zmq.DEALER), (1, zmq.SUB)])
def test_the_broker_admits_only_its_own_pass(port, kind, tmp_path):
    with closing(Exchange(LOOPBACK)) as exchange, closing(Exchange(LOOPBACK)) as other_run:
        own = exchange.entry_pass
        public_only = replace(with_other_keys(own), public=own.public)
        for stranger in (None, with_other_keys(own), public_only, other_run.entry_pass):
            assert not is_admitted(exchange.ports[port], kind, stranger, tmp_path / "stranger")
        assert is_admitted(exchange.ports[port], kind, own, tmp_path / "own")
    assert [path.name for path in tmp_path.iterdir()] == ["own"] * (kind == zmq.DEALER)


def test_a_keyless_client_gets_nothing_unpickled_by_a_running_pool(tmp_path):
    def listening():
        return {c.laddr.port for c in psutil.Process().net_connections() if c.status == "LISTEN"}

    def knock(done, _):
        if done == 1:
            ports.update(listening() - before)
            for port in ports:
                with socket.create_connection((LOOPBACK, port)) as line:
                    line.sendall(pickle.dumps(Marker(tmp_path / "raw")))
            for port in exchanges[0].ports:
                assert not is_admitted(port, zmq.DEALER, None, tmp_path / "keyless")

    before, ports, exchanges, start = listening(), set(), [], Exchange.__init__
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Exchange, "__init__", lambda *a: (start(*a), exchanges.append(a[0]))[0])
        pooled = asp.run_trials("stapler", "exact", trials=4, workers=1, callback=knock)
    assert outcomes(pooled) == outcomes(asp.run_trials("stapler", "exact", trials=4))
    assert (len(ports), list(tmp_path.iterdir())) == (3, [])


@pytest.mark.parametrize(
    "said",
    [
        b"0-other".ljust(64),
        greeting(b"0-other", replace(PASS, secret="guess")),
        greeting(b"0-own", PASS),  # Overheard.
        b"x" * 1000,
    ],
)
def test_a_stranger_cannot_pose_as_a_worker_or_declare_one_dead(said):
    with closing(WorkerWatch(LOOPBACK, PASS)) as watch:
        with socket.create_connection((LOOPBACK, watch.port)) as own:
            own.sendall(greeting(b"0-own", PASS))
            wait_until(lambda: watch.cut() or watch.names())
            with socket.create_connection((LOOPBACK, watch.port)) as stranger:
                stranger.sendall(said)
                assert (watch.cut(), watch.names()) == ([], [b"0-own"])
            assert watch.cut() == []
        wait_until(lambda: watch.cut() == [b"0-own"])


@pytest.fixture
def mock_ssh(tmp_path, monkeypatch):
    """Runs the command on this machine, and notes its arguments and the briefing."""
    (tmp_path / "ssh").write_text(
        f"#!{sys.executable}\n"
        "import json, sys\nfrom subprocess import PIPE, Popen\n"
        "line = sys.stdin.buffer.readline()\n"
        f"open({str(tmp_path / 'heard')!r}, 'w').write(json.dumps([sys.argv, json.loads(line)]))\n"
        "far = Popen(sys.argv[-1], shell=True, stdin=PIPE, bufsize=0, env={})\n"
        "far.stdin.write(line)\n"
        "sys.exit(far.wait())\n"
    )
    (tmp_path / "ssh").chmod(0o755)
    (tmp_path / "hosts").write_text("127.0.0.9 2\n")
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    return tmp_path / "heard"


def test_hosts_get_the_keys_on_standard_input_alone(mock_ssh, tmp_path):
    def look(done, _):
        for process in psutil.Process().children(recursive=True) if done == 1 else ():
            if process not in others:
                seen[process] = repr([process.cmdline(), process.environ()])

    seen, others = {}, psutil.Process().children(recursive=True)
    function, out = partial(traced, folder=tmp_path), tmp_path / "runs"
    hosts = tmp_path / "hosts"
    pooled = asp.run_trials("stapler", function, trials=3, out=out, hostfile=hosts, callback=look)
    assert outcomes(pooled) == outcomes(asp.run_trials("stapler", function, trials=3))
    arguments, briefing = json.loads(mock_ssh.read_text())
    exposed = "".join([*seen.values(), *(p.read_text() for p in out.rglob("*") if p.is_file())])
    assert len(seen) >= 4
    assert [key in exposed for key in briefing["keys"]] == [False] * 3
    assert "-T" in arguments
    assert not any("HostKey" in word or "KnownHosts" in word for word in arguments)
    wait_until(lambda: all(map(is_gone, seen)))


def test_an_unknown_host_key_is_explained(mock_ssh, tmp_path):
    (tmp_path / "ssh").write_text("#!/bin/sh\necho Host key verification failed.\nexit 255\n")
    with pytest.raises(asp.AspError, match=r"by running: ssh 127\.0\.0\.9"):
        asp.run_trials("stapler", hostfile=tmp_path / "hosts")


def test_without_curve_there_is_no_pool(monkeypatch):
    monkeypatch.setattr(zmq, "has", lambda _: False)
    with pytest.raises(asp.AspError, match="lacks CURVE"):
        asp.run_trials("stapler", workers=1)
