// One finger or the mouse turns; two fingers, or a drag with Shift, move; a pinch or the wheel zooms.

function watchGestures(element, { turn, shift, zoom, tap }) {
  const pointers = new Map();
  const placeOf = (event) => [event.offsetX, event.offsetY];
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  let isTap = false;

  element.addEventListener("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    isTap = pointers.size === 1 && event.button === 0;
  });
  element.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    if (!from || (isTap && apart(from, to) < 5)) return;
    isTap = false;
    pointers.set(event.pointerId, to);
    const other = [...pointers.values()].find((place) => place !== to);
    const [right, down] = [to[0] - from[0], to[1] - from[1]];
    if (other) {
      shift(right / 2, down / 2);
      const between = [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2];
      zoom((apart(to, other) + 1) / (apart(from, other) + 1), between);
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
