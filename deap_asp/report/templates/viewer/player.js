// Where the plan stands. Step 0 is the whole product; `share` runs from 0 to 1 within a step.

import { clamp } from "viewer/maths.js";

/** @import { Scene, Step } from "viewer/scene.js" */

/** @typedef {"resting" | "stepping" | "playing"} State Stepping stops at the end of the step. */

// The shares of a step for which its parts wait, before they move and after.
const BEFORE = 0.15;
const AFTER = 0.2;
const MOVE_SECONDS = 1.6;
const TURN_SECONDS = 2.4;

export class Player {
  /**
   * @param {Scene} scene
   * @param {(before: Step) => void} onStep Is told of each change of step.
   */
  constructor(scene, onStep) {
    this.steps = [scene.whole, ...scene.steps];
    this.last = scene.steps.length;
    this.onStep = onStep;
    this.index = 0;
    this.share = 1;
    /** @type {State} */
    this.state = "resting";
  }

  get step() {
    return this.steps[this.index];
  }

  // The share of the step's motion that is made.
  get made() {
    return clamp((this.share - BEFORE) / (1 - BEFORE - AFTER), 0, 1);
  }

  /** @type {(index: number, share: number, state: State) => void} */
  go(index, share, state) {
    const before = this.step;
    this.index = clamp(index, 0, this.last);
    this.share = this.index ? share : 1;
    this.state = this.index ? state : "resting";
    this.onStep(before);
  }

  /** @param {number} index */
  show(index) {
    this.go(index, 0, "stepping");
  }

  /** @param {number} position Steps from the start, such as 2.5 for halfway through the third. */
  seek(position) {
    this.go(Math.ceil(position), position - Math.ceil(position) + 1, "resting");
  }

  toggle() {
    if (this.state === "playing") this.state = "resting";
    else if (this.share < 1) this.state = "playing";
    else this.go((this.index % this.last) + 1, 0, "playing");
  }

  /** @param {number} seconds */
  advance(seconds) {
    if (this.state === "resting") return;
    const { turn, travels } = this.step;
    const length = turn ? TURN_SECONDS : MOVE_SECONDS * Math.sqrt(travels.length);
    this.share = Math.min(1, this.share + seconds / length);
    if (this.share < 1) return;
    if (this.state === "playing" && this.index < this.last) this.go(this.index + 1, 0, "playing");
    else this.state = "resting";
  }
}
