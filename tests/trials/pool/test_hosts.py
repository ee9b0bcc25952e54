"""Opt-in: two hosts, as network namespaces with their own ssh servers.

Run as root, with iproute2 and OpenSSH installed: DEAP_ASP_HOSTS=1 pytest tests/trials/pool
"""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

import deap_asp as asp

pytestmark = pytest.mark.skipif(not os.environ.get("DEAP_ASP_HOSTS"), reason="set DEAP_ASP_HOSTS=1")
HOME, *HOSTS = (f"deap-asp-{os.getpid()}-{number}" for number in range(3))


def ip(words):
    subprocess.run(["ip", *words.split()], check=True)


def processes_in(namespace):
    return subprocess.check_output(["ip", "netns", "pids", namespace], text=True).split()


@pytest.fixture
def cluster(tmp_path):
    """Yields the command that runs trials from the home namespace. No host sees ``private``."""
    key, private = tmp_path / "key", tmp_path / "private"
    private.mkdir()
    subprocess.run(["ssh-keygen", "-qt", "ed25519", "-N", "", "-f", key], check=True)
    (tmp_path / "known").write_text(f"10.9.*.2 {key.with_suffix('.pub').read_text()}")
    options = f"-i {key} -oUserKnownHostsFile={tmp_path / 'known'}"
    (tmp_path / "ssh").write_text(f'#!/bin/sh\nexec {shutil.which("ssh")} -F none {options} "$@"\n')
    (tmp_path / "ssh").chmod(0o755)
    (private / "hosts").write_text("10.9.1.2 1\n10.9.2.2 2\n")
    with ExitStack() as stack:
        for namespace in (HOME, *HOSTS):
            ip(f"netns add {namespace}")
            stack.callback(ip, f"netns delete {namespace}")
            ip(f"-n {namespace} link set lo up")
        for number, host in enumerate(HOSTS, 1):
            ip(f"-n {HOME} link add wire{number} type veth peer name wire{number} netns {host}")
            for end, namespace in enumerate((HOME, host), 1):
                ip(f"-n {namespace} address add 10.9.{number}.{end}/24 dev wire{number}")
                ip(f"-n {namespace} link set wire{number} up")
            serve = (
                f"mount -t tmpfs none {private} && mount -t tmpfs none /run && mkdir /run/sshd && "
                f"exec /usr/sbin/sshd -De -f /dev/null -h {key} -o StrictModes=no "
                f"-o AuthorizedKeysFile={key}.pub"
            )
            server = stack.enter_context(
                subprocess.Popen(
                    ["ip", "netns", "exec", host, "sh", "-c", serve], stderr=subprocess.PIPE
                )
            )
            stack.callback(server.terminate)
            assert b"listening" in server.stderr.readline()
        yield [
            *("ip", "netns", "exec", HOME, "env", f"PATH={tmp_path}:{os.environ['PATH']}"),
            *(sys.executable, "-m", "deap_asp", "trials", private / "product.csv", "--json"),
            *("--out", private / "runs", "--hostfile", private / "hosts", "--algorithm", "immune"),
        ]


def test_two_hosts_give_the_serial_results(cluster, tmp_path):
    asp.save(asp.random_product(60), path := tmp_path / "private" / "product.csv")
    printed = subprocess.check_output([*cluster, "--trials", "12", "--generations", "200"])
    serial = asp.run_trials(path, "immune", trials=12, generations=200)
    for remote, local in zip(json.loads(printed)["trials"], serial, strict=True):
        assert remote | {"seconds": 0} == local.to_dict() | {"seconds": 0}


def test_killing_the_parent_leaves_nothing_on_the_hosts(cluster, tmp_path):
    asp.save(asp.random_product(60), tmp_path / "private" / "product.csv")
    with subprocess.Popen([*cluster, "--trials", "999", "--time-limit", "1"]) as parent:
        while len(list(tmp_path.rglob("00*.json"))) < 4 and parent.poll() is None:
            time.sleep(0.1)
        was_busy = [len(processes_in(host)) > 2 for host in HOSTS]
        parent.kill()
    time.sleep(3)
    assert was_busy == [True, True]
    assert [len(processes_in(namespace)) for namespace in (HOME, *HOSTS)] == [0, 1, 1]
