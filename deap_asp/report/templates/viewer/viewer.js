// Joins the player, the camera and the renderer to the page. It writes no text of its own.

import { Camera } from "viewer/camera.js";
import { find } from "viewer/elements.js";
import { clamp, dot } from "viewer/maths.js";
import { Player } from "viewer/player.js";
import { poseOf } from "viewer/pose.js";

/** @import { Matrix } from "viewer/maths.js" */
/** @import { Renderer } from "viewer/renderer.js" */
/** @import { Scene, Step } from "viewer/scene.js" */

export class Viewer {
  /**
   * @param {HTMLElement} root
   * @param {Scene} scene
   * @param {Renderer} renderer
   */
  constructor(root, scene, renderer) {
    this.root = root;
    this.scene = scene;
    this.renderer = renderer;
    this.canvas = find(root, "canvas", HTMLCanvasElement);
    this.slider = find(root, "input", HTMLInputElement);
    this.contents = find(root, ".contents", HTMLElement);
    this.entries = [...this.contents.querySelectorAll("button")];
    this.arrows = find(root, ".arrows", SVGElement);
    this.blankArrow = find(this.arrows, ".arrow", SVGElement);
    this.camera = new Camera(scene.whole.view);
    this.player = new Player(scene, (before) => this.enterStep(before));
    this.isFollowing = true;
    /** @type {number | null} When the frame that is awaited was asked for. */
    this.askedAt = null;
    this.player.show(0);
  }

  follow() {
    this.isFollowing = true;
    this.camera.glideTo(this.player.step.view);
  }

  // The camera, for the user to move. It then no longer follows the steps.
  takeCamera() {
    this.isFollowing = false;
    this.redraw();
    return this.camera;
  }

  /** @param {number} index */
  show(index) {
    this.isFollowing = true;
    this.player.show(index);
  }

  /** @param {number} part */
  showPart(part) {
    const { steps, step } = this.player;
    const index = steps.findIndex(
      ({ section, travels }) =>
        section === step.section && travels.some(({ parts }) => parts.includes(part)),
    );
    if (index > 0) this.show(index);
  }

  /** @param {Step} before */
  enterStep(before) {
    const { index, step } = this.player;
    if (this.isFollowing || step.section !== before.section) this.follow();
    const [entry, list] = [this.entries[index], this.contents];
    list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    entry.setAttribute("aria-current", "step");
    if (list.contains(document.activeElement)) entry.focus({ preventScroll: true });
    // Unlike scrollIntoView, this leaves the page where it is.
    const lowest = entry.offsetTop + entry.offsetHeight + 40 - list.clientHeight;
    list.scrollTop = clamp(list.scrollTop, lowest, entry.offsetTop - 40);
    find(this.root, ".caption", HTMLElement).replaceChildren(...entry.cloneNode(true).childNodes);
    this.arrows.replaceChildren(...step.travels.map(() => this.blankArrow.cloneNode(true)));
    this.redraw();
  }

  redraw() {
    this.root.dataset.busy = "";
    if (this.askedAt !== null) return;
    const askedAt = (this.askedAt = performance.now());
    requestAnimationFrame(() => this.frame(Math.min(0.5, (performance.now() - askedAt) / 1000)));
  }

  /** @param {number} seconds Since the last frame. */
  frame(seconds) {
    const { camera, player } = this;
    this.askedAt = null;
    if (!camera.glide) player.advance(seconds);
    else camera.advance(seconds);
    if (camera.glide || player.state !== "resting") this.redraw();
    else delete this.root.dataset.busy;
    const { clientWidth, clientHeight } = this.canvas;
    if (!clientWidth || !clientHeight) return;
    camera.size = [clientWidth, clientHeight];
    const pose = poseOf(this.scene, player.step, player.made, camera.view.pitch < 0);
    this.renderer.draw(camera, pose);
    this.drawArrows();
    this.drawAxes(pose.upright);
    this.drawControls();
  }

  drawArrows() {
    this.player.step.travels.forEach(({ arrow }, order) => {
      const points = arrow.flatMap((point) => this.camera.project(point)).join(" ");
      for (const line of this.arrows.children[order].children) line.setAttribute("points", points);
    });
  }

  /** @param {Matrix} upright */
  drawAxes(upright) {
    this.root.querySelectorAll(".axes g").forEach((group, axis) => {
      const [x, up] = this.camera.axes.map((way) => dot(way, upright[axis]));
      find(group, "path", SVGElement).setAttribute("d", `M0 0L${20 * x} ${-20 * up}`);
      find(group, "text", SVGElement).setAttribute("transform", `translate(${28 * x} ${-28 * up})`);
    });
  }

  drawControls() {
    const { index, share, state } = this.player;
    this.slider.valueAsNumber = index - 1 + share;
    this.slider.setAttribute("aria-valuetext", this.entries[index].textContent);
    const pressed = { play: state === "playing", follow: this.isFollowing };
    for (const [action, isPressed] of Object.entries(pressed)) {
      const button = find(this.root, `[data-action=${action}]`, HTMLElement);
      button.setAttribute("aria-pressed", `${isPressed}`);
    }
  }
}
