// What scene/packing.py wrote. Lengths are in diagonals of the product, and y is up.

/** @import { Matrix, Vector } from "viewer/maths.js" */

/**
 * @typedef {object} Scene
 * @property {boolean} reverse Whether the product is taken apart.
 * @property {Record<"inHand" | "inTheWay" | "held", Vector>} colours
 * @property {Part[]} parts In the product's own axes.
 * @property {Step} whole The finished product.
 * @property {Step[]} steps
 * @property {number[][]} shapes For each shape, how many vertices and triangles it has.
 * @property {string} bytes The shapes, deflated and in base 64.
 */

/** @typedef {{ shape: number, turn: Matrix, centre: Vector, colour: Vector }} Part */

/**
 * @typedef {object} Step
 * @property {number} section The same number for the steps of one sub-assembly.
 * @property {Matrix} upright Turns the product's axes to the way that the work lies.
 * @property {Vector} pivot The point of the product that lies at the origin.
 * @property {Part | null} bench
 * @property {Turn | null} turn Only in a step that turns the work.
 * @property {Travel[]} travels
 * @property {number[]} around The parts that stand still.
 * @property {number[]} inTheWay
 * @property {number[]} held
 * @property {View} view
 */

/**
 * @typedef {object} Travel
 * @property {number[]} parts
 * @property {Vector[]} path Offsets from the parts' place, from zero to where they are in hand.
 * @property {Vector[]} arrow
 */

/**
 * @typedef {object} Turn
 * @property {Vector} axis
 * @property {number} angle In radians.
 * @property {number[]} rises How far the work is above its last place, at even stages of the turn.
 */

/** @typedef {{ yaw: number, pitch: number, centre: Vector, span: number[] }} View */
/** @typedef {{ positions: Int16Array, normals: Int8Array, indices: Uint32Array }} Shape */

/** @type {(scene: Scene) => Promise<Shape[]>} */
export async function unpackShapes(scene) {
  const text = atob(scene.bytes);
  const deflated = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let start = 0;

  /**
   * Fills the rows of an array. Each column was stored as differences, low bytes first.
   * @type {<T extends Shape[keyof Shape]>(values: T, columns: number) => T}
   */
  function filled(values, columns) {
    const [count, width] = [values.length / columns, values.BYTES_PER_ELEMENT];
    for (let column = 0; column < columns; column++) {
      for (let row = 0, value = 0; row < count; row++) {
        for (let byte = 0; byte < width; byte++) {
          value = (value + (bytes[start + byte * count + row] << (8 * byte))) | 0;
        }
        values[row * columns + column] = value;
      }
      start += count * width;
    }
    return values;
  }

  return scene.shapes.map(([vertices, triangles]) => ({
    positions: filled(new Int16Array(3 * vertices), 3),
    normals: filled(new Int8Array(3 * vertices), 3),
    indices: filled(new Uint32Array(3 * triangles), 1),
  }));
}
