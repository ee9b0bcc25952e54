// Numbers, vectors and matrices.

/** @typedef {number[]} Vector */
/** @typedef {Vector[]} Matrix Its three columns: what it makes of x, y and z. */

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/**
 * A share from 0 to 1 that starts and stops gently.
 * @type {(share: number) => number}
 */
export const eased = (share) => share * share * (3 - 2 * share);

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, b: Vector) => number} */
export const distance = (a, b) => Math.hypot(...moved(a, b, -1));

/** @type {(point: Vector, vector: Vector, times?: number) => Vector} */
export const moved = (point, vector, times = 1) =>
  point.map((value, axis) => value + times * vector[axis]);

/** @type {(from: Vector, to: Vector, share: number) => Vector} */
export const between = (from, to, share) => moved(from, moved(to, from, -1), share);

/** @type {(matrix: Matrix, vector: Vector) => Vector} */
export const transformed = (matrix, vector) =>
  matrix.reduce((sum, column, axis) => moved(sum, column, vector[axis]), [0, 0, 0]);

/**
 * The vector, turned about a unit axis by an angle in radians (Rodrigues' formula).
 * @type {(vector: Vector, axis: Vector, angle: number) => Vector}
 */
export function rotated(vector, axis, angle) {
  const [[x, y, z], [a, b, c]] = [vector, axis];
  const across = [b * z - c * y, c * x - a * z, a * y - b * x];
  const along = dot(axis, vector) * (1 - Math.cos(angle));
  return transformed([vector, across, axis], [Math.cos(angle), Math.sin(angle), along]);
}
