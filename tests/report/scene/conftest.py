"""The browser and the glTF validator. Where they are absent their tests skip, except in CI."""

import json
import os
import shutil
import subprocess

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
FLAGS = [
    *("--enable-unsafe-swiftshader", "--use-angle=swiftshader", "--disable-quic"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]
VALIDATE = """
require("gltf-validator").validateBytes(new Uint8Array(require("fs").readFileSync(0)))
  .then((report) => console.log(JSON.stringify(report)));
"""


def absent(reason):
    (pytest.fail if os.environ.get("DEAP_ASP_CI") else pytest.skip)(reason)


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        absent("playwright is absent: pip install playwright")
    path = next(filter(None, map(shutil.which, BROWSERS)), None) or absent("Chromium is absent")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def visit(browser):
    """Opens a file, and afterwards checks that it logged no error and asked for nothing."""
    faults, contexts = [], []

    def visit(path, before="", **options):
        contexts.append(browser.new_context(offline=True, reduced_motion="reduce", **options))
        page, address = contexts[-1].new_page(), path.as_uri()
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("console", lambda line: "INVALID_" in line.text and faults.append(line.text))
        page.on("pageerror", faults.append)
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.add_init_script(before)
        page.goto(address)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture(scope="session")
def validate():
    """Gives the Khronos validator's report on a GLB file's bytes."""
    node = shutil.which("node") or absent("Node.js is absent")
    if subprocess.run([node, "-e", "require('gltf-validator')"], capture_output=True).returncode:
        absent("gltf-validator is absent: npm install it, and put node_modules on NODE_PATH")
    return lambda content: json.loads(
        subprocess.check_output([node, "-e", VALIDATE], input=content)
    )
