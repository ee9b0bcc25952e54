// A camera without perspective, as in scene/camera.py. It glides from one view to the next.

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const moved = (point, vector, times) => point.map((value, axis) => value + times * vector[axis]);
const eased = (share) => share * share * (3 - 2 * share);

class Camera {
  static GLIDE_SECONDS = 0.6;

  constructor(view) {
    this.size = [1, 1];
    this.view = view;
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

  project(point) {
    const [right, up] = this.axes;
    const from = moved(point, this.view.centre, -1);
    return [
      this.size[0] / 2 + this.scale * dot(from, right),
      this.size[1] / 2 - this.scale * dot(from, up),
    ];
  }

  glideTo(view) {
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.glide = { from: this.view, to: view, share: isCalm || view === this.view ? 1 : 0 };
  }

  advance(seconds) {
    if (!this.glide) return;
    const { from, to } = this.glide;
    this.glide.share += seconds / Camera.GLIDE_SECONDS;
    if (this.glide.share >= 1) return this.jumpTo(to);
    const share = eased(this.glide.share);
    const turn = to.yaw - from.yaw;
    this.view = {
      yaw: from.yaw + share * (turn - 360 * Math.round(turn / 360)),
      pitch: from.pitch + share * (to.pitch - from.pitch),
      centre: moved(from.centre, moved(to.centre, from.centre, -1), share),
      span: from.span.map((length, axis) => length + share * (to.span[axis] - length)),
    };
  }

  jumpTo(view) {
    this.view = view;
    this.glide = null;
  }

  turn(right, down) {
    const { yaw, pitch } = this.view;
    this.jumpTo({ ...this.view, yaw: yaw - 0.4 * right, pitch: clamp(pitch + 0.4 * down, -90, 90) });
  }

  shift(right, down) {
    const [across, up] = this.axes;
    const centre = moved(moved(this.view.centre, across, -right / this.scale), up, down / this.scale);
    this.jumpTo({ ...this.view, centre });
  }

  // What lies under the pixel stays there.
  zoom(times, [x, y] = this.size.map((length) => length / 2)) {
    const [right, down] = [x - this.size[0] / 2, y - this.size[1] / 2];
    const longest = Math.max(...this.view.span);
    const factor = clamp(longest / times, 0.002, 20) / longest;
    this.shift(-right, -down);
    this.jumpTo({ ...this.view, span: this.view.span.map((length) => length * factor) });
    this.shift(right, down);
  }
}
