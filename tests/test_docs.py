"""Runs each page's code. Blocks marked ``sh``, and commands that need other hosts, are left out."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import deap_asp as asp
from deap_asp.cli import main

ROOT = Path(__file__).parents[1]
PAGES = {
    path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", sorted(name for name in PAGES if re.search("```(py|bash)", PAGES[name]))
)
def test_a_pages_code_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    shutil.copytree(ROOT / "examples", "examples")
    script = []
    for language, title, code in BLOCK.findall(PAGES[page]):
        if language == "python":
            script.append(code)
        elif title:
            Path(title).write_text(code, "utf-8")
        elif language == "bash":
            for program, *words in map(shlex.split, code.splitlines()):
                if program == "cd":
                    monkeypatch.chdir(*words)
                elif program == "deap-asp" and "--hostfile" not in words:
                    outcome = CliRunner().invoke(main, words, catch_exceptions=False)
                    assert outcome.exit_code == 0, outcome.output
    monkeypatch.chdir(tmp_path)
    Path("page.py").write_text("\n".join(script), "utf-8")
    done = subprocess.run([sys.executable, "page.py"], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr


def test_the_reference_lists_every_public_name():
    assert sorted(re.findall(r"::: deap_asp\.(\w+)", PAGES["api.md"])) == sorted(asp.__all__)


def test_every_option_is_documented():
    options = {flag for each in main.commands.values() for p in each.params for flag in p.opts}
    undocumented = {flag for flag in options if flag[0] == "-" and flag not in PAGES["commands.md"]}
    assert not undocumented
