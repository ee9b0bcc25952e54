"""The default number of threads heeds a container's quota of processor time."""

import math

import pytest

from deap_asp.kernels import processors
from deap_asp.solver.rounds import chosen_threads


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("groups", "files", "quota"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 1.5),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        ("0::/pod/job", {"pod/cpu.max": "50000 100000", "pod/job/cpu.max": "max 100000"}, 0.5),
        ("0::/pod/job", {"other/cpu.max": "50000 100000"}, math.inf),
        ("4:memory:/a\n3:cpu,cpuacct:/docker/a", version_1("cpu,cpuacct", "200000"), 2),
        ("3:cpuacct,cpu:/job\n0::/", version_1("cpu/job", "300000"), 3),
        ("1:cpu:/", version_1("cpu", "-1"), math.inf),
        ("nonsense", {}, math.inf),
        (None, {}, math.inf),
    ],
)
def test_the_quota_is_read_from_either_version_of_control_groups(tmp_path, groups, files, quota):
    contents = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (contents | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert processors.cpu_quota(tmp_path) == quota


@pytest.mark.parametrize(("quota", "threads"), [(0.2, 1), (1, 1), (2.5, 3), (math.inf, 4)])
def test_the_default_threads_stay_within_it(monkeypatch, quota, threads):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(processors, "cpu_quota", lambda: quota)
    assert chosen_threads(None) == threads
