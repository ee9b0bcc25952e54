"""The page, driven in headless Chromium. `visit` fails on any console error or request."""

import io

import numpy as np
import pytest
from PIL import Image

import deap_asp as asp
from tests.report.scene import made_up_bench
from tests.report.scene.made_up import MARKUP, planned

SMALL = {"width": 640, "height": 640}
NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "plan.html"
    asp.save_report(planned(), path)
    return path


@pytest.fixture
def page(visit, path):
    return settled(visit(path, viewport=SMALL, has_touch=True))


def settled(page):
    page.wait_for_selector(".viewer:not([hidden]):not([data-busy])")
    return page


def number(page):
    return page.locator(".caption .number").inner_text()


def position(page):
    return float(settled(page).locator(".viewer input").input_value())


def screen(page):
    return np.array(Image.open(io.BytesIO(settled(page).locator("canvas").screenshot())), int)


def orange(page):
    """The pixels of the parts in hand, as x and y."""
    red, green, blue = screen(page).T[:3]
    return np.argwhere((green > 75) & (red > green + 50) & (blue < 60))


def seek(page, position):
    page.locator(".viewer input").fill(str(position))


def test_keys_and_buttons_step_through_every_step(page):
    numbers = []
    for _ in range(12):
        page.keyboard.press("ArrowRight")
        numbers.append(number(page))
    assert numbers == ["A1", "A2", "B1", "B2", "1", "2", "3–6", "7", "8", "9", "10", "10"]
    caption = page.locator(".caption").inner_text()
    assert MARKUP in caption
    assert "Passes 1.2 deep through shaft" in caption
    assert not page.locator("img[src=x]").count()
    page.get_by_label("Step back").click()
    assert number(page) == "9"
    page.locator(".contents").get_by_text("4 × M6 screw").tap()
    assert position(page) == 7
    assert page.locator(".viewer .arrow").count() == 4


def test_it_plays_pauses_and_stops_at_the_end(page):
    seek(page, 9)
    page.keyboard.press("Space")
    page.wait_for_function("() => document.querySelector('.viewer input').value > 9")
    page.keyboard.press("Space")
    assert 9 < position(page) < 11
    page.get_by_label("Play or pause").click()
    assert position(page) == 11
    assert page.get_by_label("Play or pause").get_attribute("aria-pressed") == "false"


@pytest.mark.parametrize("reverse", [False, True])
def test_the_part_in_hand_stands_out_and_follows_its_arrow(visit, tmp_path, reverse):
    result = planned(reverse=reverse, target=[MARKUP if reverse else "wall"])
    asp.save_report(result, path := tmp_path / "plan.html")
    page = visit(path, viewport=SMALL)
    assert not len(orange(page))
    places = []
    for share in (0.9, 0):
        seek(page, len(result.moves) - share)
        places.append(orange(page).mean(axis=0))
    arrow = np.array(page.locator(".viewer .shaft").get_attribute("points").split(), float)
    made, shown = places[1] - places[0], arrow[2:] - arrow[:2]
    assert made @ shown > 0.95 * np.linalg.norm(made) * np.linalg.norm(shown) > 0


def test_mouse_keys_and_fingers_turn_and_zoom(page):
    seek(page, 5)
    start, size = screen(page), len(orange(page))
    page.keyboard.press("-")
    assert len(orange(page)) == pytest.approx(size * 0.64, rel=0.1)
    page.mouse.move(300, 330)
    page.mouse.wheel(0, 200)
    page.wait_for_timeout(100)
    assert (small := len(orange(page))) < size / 2

    touch = page.context.new_cdp_session(page)
    for kind, spread in (("touchStart", [-40, 40]), ("touchMove", [-60, 60]), ("touchEnd", [])):
        points = [{"x": 300 + x, "y": 330} for x in spread]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert len(orange(page)) == pytest.approx(small * 1.5**2, rel=0.15)

    axes = page.locator(".viewer .axes")
    turns = {axes.inner_html()}
    page.mouse.down()
    page.mouse.move(360, 350)
    page.mouse.up()
    turns.add(settled(page) and axes.inner_html())
    page.keyboard.press("Shift+ArrowUp")
    turns.add(settled(page) and axes.inner_html())
    assert len(turns) == 3
    page.get_by_text("Follow").click()
    # The gradient behind the canvas is dithered, so single levels may differ.
    assert (np.abs(screen(page) - start) > 2).mean() < 0.005


def test_a_click_on_a_part_shows_its_step(page):
    seek(page, 6)
    page.keyboard.press("f")  # The camera now stays where it is.
    seek(page, 5)
    x, y = max(orange(page).tolist(), key=lambda place: place[1])
    seek(page, 6)
    page.locator("canvas").click(position={"x": x, "y": y - 6})
    assert position(page) == 5


@pytest.mark.parametrize("lack", [{"before": NO_WEBGL}, {"java_script_enabled": False}, {}])
def test_the_steps_can_be_read_and_printed_with_or_without_the_viewer(visit, path, lack):
    page = visit(path, **lack)
    if lack:
        assert page.locator(".viewer").is_hidden()
        assert page.locator(".overview").is_visible()
    assert page.get_by_text("The <foot> floats.").is_visible()
    cards = page.locator(".card").all_inner_texts()
    assert len(cards) == 11
    assert all(text in cards[6] for text in ("4 × M6 screw", "screwdriver", "-z"))
    pictures = page.locator(".drawing img, .items img").count()
    assert page.pdf().count(b"/Subtype /Image") == pictures == 1 + 9 + 11


def test_a_workbench_page_opens_with_what_is_needed_and_plays_a_turn(visit, tmp_path):
    asp.save_report(made_up_bench.planned(), path := tmp_path / "plan.html")
    page = settled(visit(path, viewport=SMALL))
    text = page.locator("body").inner_text()
    opening = ["Estimated time", "Tools: 2.5 mm", "Fasteners\n", "<motor>", "--split", "Steps for"]
    assert sorted(opening, key=text.index) == opening
    assert page.locator(".instruction h3").first.inner_text() == "Sub-assembly A: wheel (make 2)"
    heights = []
    for position in (7.1, 8):
        seek(page, position)
        red, _, blue = screen(page).T[:3]
        assert ((blue > 150) & (red < 50)).sum() > 50  # The bracket, which is held.
        label = page.locator(".viewer .axes text").last.get_attribute("transform")
        heights.append(float(label.split()[1].rstrip(")")))
    assert heights[0] < 0 < heights[1]  # z points up, and then down.
    assert "Turn the work over" in page.locator(".caption").inner_text()
