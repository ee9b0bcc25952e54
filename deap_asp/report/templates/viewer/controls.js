// What the buttons, keys and gestures do.

import { watchGestures } from "viewer/gestures.js";

/** @import { Hands } from "viewer/gestures.js" */
/** @import { Viewer } from "viewer/viewer.js" */

/** @type {Record<string, string>} */
const KEYS = {
  " ": "play", ArrowLeft: "back", ArrowRight: "next", Home: "first", End: "last",
  "+": "closer", "=": "closer", "-": "further", f: "follow", F: "follow",
};
/** @type {Record<string, [number, number]>} */
const TURNS = { ArrowLeft: [-30, 0], ArrowRight: [30, 0], ArrowUp: [0, -30], ArrowDown: [0, 30] };

/** @param {Viewer} viewer */
export function connectControls(viewer) {
  const { root, canvas, slider, player } = viewer;
  /** @type {Hands} */
  const hands = {
    turn: (right, down) => viewer.takeCamera().turn(right, down),
    shift: (right, down) => viewer.takeCamera().shift(right, down),
    zoom: (times, place) => viewer.takeCamera().zoom(times, place),
    tap: (place) => viewer.showPart(viewer.renderer.partAt(place)),
  };
  /** @type {Record<string, () => void>} */
  const actions = {
    play: () => player.toggle(),
    back: () => player.show(player.index - 1),
    next: () => player.show(player.index + 1),
    first: () => player.show(0),
    last: () => player.show(player.last),
    closer: () => hands.zoom(1.25),
    further: () => hands.zoom(0.8),
    follow: () => (viewer.isFollowing ? (viewer.isFollowing = false) : viewer.follow()),
  };

  watchGestures(canvas, hands);
  slider.addEventListener("input", () => player.seek(slider.valueAsNumber));
  root.addEventListener("click", ({ target }) => {
    const button = target instanceof Element ? target.closest("button") : null;
    const { action, step } = button?.dataset ?? {};
    if (action) actions[action]();
    if (step) viewer.show(+step);
    viewer.redraw();
  });
  document.addEventListener("keydown", (event) => {
    if (!isForViewer(event, root)) return;
    if (event.shiftKey && TURNS[event.key]) hands.turn(...TURNS[event.key]);
    else if (KEYS[event.key]) actions[KEYS[event.key]]();
    else return;
    event.preventDefault();
    viewer.redraw();
  });
  new ResizeObserver(() => viewer.redraw()).observe(canvas);
}

/**
 * The keys work as soon as the page opens, but are the page's again once the viewer is scrolled by.
 * @type {(event: KeyboardEvent, root: HTMLElement) => boolean}
 */
function isForViewer({ target, key, ctrlKey, altKey, metaKey }, root) {
  if (!(target instanceof Element)) return false;
  const { top, bottom, height } = root.getBoundingClientRect();
  const isInSight = top < innerHeight - height / 3 && bottom > height / 2;
  const pressesButton = key === " " && target.matches("[data-action]");
  const isOurs = root.contains(target) || target === document.body;
  return isInSight && isOurs && !pressesButton && !(ctrlKey || altKey || metaKey);
}
