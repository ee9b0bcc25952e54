// What the buttons, keys and gestures do.

const KEYS = {
  " ": "play", ArrowLeft: "back", ArrowRight: "next", Home: "first", End: "last",
  "+": "closer", "=": "closer", "-": "further", f: "follow", F: "follow",
};
const TURNS = { ArrowLeft: [-30, 0], ArrowRight: [30, 0], ArrowUp: [0, -30], ArrowDown: [0, 30] };

function connectControls(viewer) {
  const { root, camera, player } = viewer;
  const drawn = (act) => (...values) => {
    act(...values);
    viewer.redraw();
  };
  const byHand = (method) => drawn((...values) => {
    viewer.isFollowing = false;
    camera[method](...values);
  });
  const [turn, shift, zoom] = ["turn", "shift", "zoom"].map(byHand);
  const actions = {
    play: () => player.toggle(),
    back: () => player.show(player.index - 1),
    next: () => player.show(player.index + 1),
    first: () => player.show(0),
    last: () => player.show(player.last),
    closer: () => zoom(1.25),
    further: () => zoom(0.8),
    follow: () => (viewer.isFollowing ? (viewer.isFollowing = false) : viewer.follow()),
  };

  const tap = drawn((place) => viewer.showPart(viewer.renderer.partAt(place)));
  watchGestures(viewer.find("canvas"), { turn, shift, zoom, tap });
  viewer.find("input").addEventListener("input", drawn(({ target }) => player.seek(+target.value)));
  root.addEventListener("click", drawn(({ target }) => {
    const { action, step } = target.closest("button")?.dataset ?? {};
    if (action) actions[action]();
    if (step) viewer.show(+step);
  }));
  document.addEventListener("keydown", (event) => {
    if (!isForViewer(event, root)) return;
    if (event.shiftKey && TURNS[event.key]) turn(...TURNS[event.key]);
    else if (KEYS[event.key]) drawn(actions[KEYS[event.key]])();
    else return;
    event.preventDefault();
  });
  new ResizeObserver(() => viewer.redraw()).observe(viewer.find("canvas"));
}

// The keys work as soon as the page opens, but are the page's again once the viewer is scrolled by.
function isForViewer({ target, key, ctrlKey, altKey, metaKey }, root) {
  const { top, bottom, height } = root.getBoundingClientRect();
  const isInSight = top < innerHeight - height / 3 && bottom > height / 2;
  const pressesButton = key === " " && target.matches("[data-action]");
  const isOurs = root.contains(target) || target === document.body;
  return isInSight && isOurs && !pressesButton && !(ctrlKey || altKey || metaKey);
}
