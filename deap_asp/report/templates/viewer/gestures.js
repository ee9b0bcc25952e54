// One finger or the mouse turns; two fingers or Shift move; a pinch or the wheel zooms.

import { between, clamp, distance } from "viewer/maths.js";

/**
 * @typedef {object} Hands What each gesture does. Places and lengths are in pixels.
 * @property {(right: number, down: number) => void} turn
 * @property {(right: number, down: number) => void} shift
 * @property {(times: number, place?: number[]) => void} zoom
 * @property {(place: number[]) => void} tap
 */

/** @param {MouseEvent} event */
const placeOf = (event) => [event.offsetX, event.offsetY];

/** @type {(element: HTMLElement, hands: Hands) => void} */
export function watchGestures(element, { turn, shift, zoom, tap }) {
  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let isTap = false;

  element.addEventListener("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    isTap = pointers.size === 1 && event.button === 0;
  });
  element.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    if (!from || (isTap && distance(from, to) < 5)) return;
    isTap = false;
    pointers.set(event.pointerId, to);
    const other = [...pointers.values()].find((place) => place !== to);
    const [right, down] = [to[0] - from[0], to[1] - from[1]];
    if (other) {
      shift(right / 2, down / 2);
      zoom((distance(to, other) + 1) / (distance(from, other) + 1), between(to, other, 0.5));
    } else if (event.shiftKey || event.buttons > 1) shift(right, down);
    else turn(right, down);
  });
  element.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && isTap) tap(placeOf(event));
  });
  element.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A touchpad's pinch comes as a small turn of the wheel with Ctrl held.
      const amount = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1);
      zoom(Math.exp(-clamp(amount, -200, 200) / 600), placeOf(event));
    },
    { passive: false },
  );
}
