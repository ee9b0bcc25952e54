import shutil
import subprocess
import sys
from pathlib import Path

from deap_asp.kernels import jit

HELPER = "from .jit import helper\n\n@helper\ndef {}():\n    return {}\n"


def test_a_change_to_a_helper_in_another_file_takes_effect(tmp_path):
    package = tmp_path / "trial_kernels"
    package.mkdir()
    shutil.copy(Path(jit.__file__), package)
    (package / "near.py").write_text("from .far import far\n" + HELPER.format("near", "far()"))
    (package / "top.py").write_text(
        "from .jit import kernel\nfrom .near import near\n@kernel\ndef top():\n    return near()"
    )
    code = "from trial_kernels.top import top; print(top(), len(top.stats.cache_hits))"

    def answer(value):
        (package / "far.py").write_text(HELPER.format("far", value))
        return subprocess.check_output([sys.executable, "-Bc", code], cwd=tmp_path).split()

    assert [answer(1), answer(1), answer(2)] == [[b"1", b"0"], [b"1", b"1"], [b"2", b"0"]]
