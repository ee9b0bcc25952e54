// A camera without perspective, as in scene/camera.py. It glides from one view to the next.

import { between, clamp, dot, eased, moved } from "viewer/maths.js";

/** @import { Vector } from "viewer/maths.js" */
/** @import { View } from "viewer/scene.js" */

const GLIDE_SECONDS = 0.6;

export class Camera {
  /** @param {View} view */
  constructor(view) {
    this.size = [1, 1];
    this.view = view;
    /** @type {{ from: View, to: View, share: number } | null} */
    this.glide = null;
  }

  // Right, up, and towards the eye.
  get axes() {
    const [yaw, pitch] = [this.view.yaw, this.view.pitch].map((angle) => (angle * Math.PI) / 180);
    const { sin, cos } = Math;
    return [
      [cos(yaw), 0, -sin(yaw)],
      [-sin(yaw) * sin(pitch), cos(pitch), -cos(yaw) * sin(pitch)],
      [sin(yaw) * cos(pitch), sin(pitch), cos(yaw) * cos(pitch)],
    ];
  }

  // Pixels to a unit of length.
  get scale() {
    return Math.min(this.size[0] / this.view.span[0], this.size[1] / this.view.span[1]);
  }

  /** @param {Vector} point */
  project(point) {
    const [right, up] = this.axes;
    const from = moved(point, this.view.centre, -1);
    return [
      this.size[0] / 2 + this.scale * dot(from, right),
      this.size[1] / 2 - this.scale * dot(from, up),
    ];
  }

  /** @param {View} view */
  glideTo(view) {
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.glide = { from: this.view, to: view, share: isCalm || view === this.view ? 1 : 0 };
  }

  /** @param {number} seconds */
  advance(seconds) {
    if (!this.glide) return;
    const { from, to } = this.glide;
    this.glide.share += seconds / GLIDE_SECONDS;
    if (this.glide.share >= 1) return this.jumpTo(to);
    const share = eased(this.glide.share);
    const turn = to.yaw - from.yaw;
    this.view = {
      yaw: from.yaw + share * (turn - 360 * Math.round(turn / 360)),
      pitch: from.pitch + share * (to.pitch - from.pitch),
      centre: between(from.centre, to.centre, share),
      span: between(from.span, to.span, share),
    };
  }

  /** @param {View} view */
  jumpTo(view) {
    this.view = view;
    this.glide = null;
  }

  /** @type {(right: number, down: number) => void} */
  turn(right, down) {
    const pitch = clamp(this.view.pitch + 0.4 * down, -90, 90);
    this.jumpTo({ ...this.view, yaw: this.view.yaw - 0.4 * right, pitch });
  }

  /** @type {(right: number, down: number) => void} */
  shift(right, down) {
    const [across, up] = this.axes;
    const aside = moved(this.view.centre, across, -right / this.scale);
    this.jumpTo({ ...this.view, centre: moved(aside, up, down / this.scale) });
  }

  /**
   * What lies under the pixel stays there.
   * @type {(times: number, pixel?: number[]) => void}
   */
  zoom(times, [x, y] = this.size.map((length) => length / 2)) {
    const [right, down] = [x - this.size[0] / 2, y - this.size[1] / 2];
    const longest = Math.max(...this.view.span);
    const factor = clamp(longest / times, 0.002, 20) / longest;
    this.shift(-right, -down);
    this.jumpTo({ ...this.view, span: this.view.span.map((length) => length * factor) });
    this.shift(right, down);
  }
}
