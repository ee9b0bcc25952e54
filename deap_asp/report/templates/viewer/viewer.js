// Joins the player, the camera and the renderer to the page. It writes no text of its own.

class Viewer {
  constructor(root, scene, renderer) {
    Object.assign(this, { root, scene, renderer });
    this.entries = [...root.querySelectorAll("[data-step]")];
    this.arrow = this.find(".overlay .arrow");
    this.camera = new Camera(scene.whole.view);
    this.player = new Player(scene, (before) => this.enterStep(before));
    this.isFollowing = true;
    this.lastFrame = null;
    this.player.show(0);
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  follow() {
    this.isFollowing = true;
    this.camera.glideTo(this.player.step.view);
  }

  show(index) {
    this.isFollowing = true;
    this.player.show(index);
  }

  showPart(part) {
    const { steps, step } = this.player;
    const moves = (each) => each.travels.some(({ parts }) => parts.includes(part));
    const index = steps.findIndex((each) => each.section === step.section && moves(each));
    if (index > 0) this.show(index);
  }

  enterStep(before) {
    const { index, step } = this.player;
    if (this.isFollowing || step.section !== before.section) this.follow();
    const [entry, list] = [this.entries[index], this.find(".contents")];
    this.find("[aria-current]")?.removeAttribute("aria-current");
    entry.setAttribute("aria-current", "step");
    if (this.entries.includes(document.activeElement)) entry.focus({ preventScroll: true });
    // Unlike scrollIntoView, this leaves the page where it is.
    const lowest = entry.offsetTop + entry.offsetHeight + 40 - list.clientHeight;
    list.scrollTop = clamp(list.scrollTop, lowest, entry.offsetTop - 40);
    this.find(".caption").replaceChildren(...entry.cloneNode(true).children);
    this.find(".arrows").replaceChildren(...step.travels.map(() => this.arrow.cloneNode(true)));
  }

  redraw() {
    this.root.dataset.busy = "";
    if (this.lastFrame !== null) return;
    this.lastFrame = performance.now();
    requestAnimationFrame(() => this.frame());
  }

  frame() {
    const { camera, player } = this;
    const seconds = Math.min(0.5, (performance.now() - this.lastFrame) / 1000);
    this.lastFrame = null;
    if (!camera.glide) player.advance(seconds);
    else camera.advance(seconds);
    if (camera.glide || player.state !== "resting") this.redraw();
    else delete this.root.dataset.busy;
    const { clientWidth, clientHeight } = this.find("canvas");
    if (!clientWidth || !clientHeight) return;
    camera.size = [clientWidth, clientHeight];
    this.renderer.draw(camera, player.pose);
    this.drawOverlay();
    this.drawControls();
  }

  drawOverlay() {
    const { camera } = this;
    this.player.step.travels.forEach(({ arrow }, order) => {
      const points = arrow.flatMap((point) => camera.project(point)).join(" ");
      for (const line of this.find(".arrows").children[order].children) line.setAttribute("points", points);
    });
    this.root.querySelectorAll(".axes g").forEach((group, axis) => {
      const [x, up] = camera.axes.map((way) => dot(way, this.scene.axes[axis]));
      group.querySelector("path").setAttribute("d", `M0 0L${20 * x} ${-20 * up}`);
      group.querySelector("text").setAttribute("transform", `translate(${28 * x} ${-28 * up})`);
    });
  }

  drawControls() {
    const { index, share, state } = this.player;
    this.find("input").value = index - 1 + share;
    this.find("input").setAttribute("aria-valuetext", this.entries[index].textContent);
    this.find("[data-action=play]").setAttribute("aria-pressed", state === "playing");
    this.find("[data-action=follow]").setAttribute("aria-pressed", this.isFollowing);
  }
}
