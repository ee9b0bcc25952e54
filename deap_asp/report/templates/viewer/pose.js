// Where every part is, and in which colour, at one moment of a step.

import { between, clamp, distance, eased, moved, rotated, transformed } from "viewer/maths.js";

/** @import { Matrix, Vector } from "viewer/maths.js" */
/** @import { Part, Scene, Step } from "viewer/scene.js" */

/** @typedef {Part & { index: number, isInHand?: boolean }} Solid */

/**
 * @typedef {object} Pose
 * @property {Solid[]} solids
 * @property {Solid[]} ghosts The parts in hand again, in their places, to show through the rest.
 * @property {Matrix} upright Turns the product's axes to the way that the work lies just now.
 */

/**
 * The pose once a share of the step is made. Its parts move one at a time, in the plan's order.
 * @type {(scene: Scene, step: Step, made: number, isFromBelow: boolean) => Pose}
 */
export function poseOf(scene, step, made, isFromBelow) {
  const { upright, rise } = lieOf(step, made);

  /** @type {(index: number, colour?: Vector) => Solid} */
  function placed(index, colour = scene.parts[index].colour) {
    const { shape, turn, centre } = scene.parts[index];
    return {
      index,
      shape,
      colour,
      turn: turn.map((column) => transformed(upright, column)),
      centre: moved(transformed(upright, moved(centre, step.pivot, -1)), [0, rise, 0]),
    };
  }

  const solids = step.around.map((index) => {
    if (step.inTheWay.includes(index)) return placed(index, scene.colours.inTheWay);
    return step.held.includes(index) ? placed(index, scene.colours.held) : placed(index);
  });
  /** @type {Solid[]} */
  const ghosts = [];
  step.travels.forEach(({ parts, path }, order) => {
    const gone = eased(clamp(made * step.travels.length - order, 0, 1));
    const offset = along(path, scene.reverse ? gone : 1 - gone);
    for (const index of parts) {
      const solid = { ...placed(index, scene.colours.inHand), isInHand: true };
      solids.push({ ...solid, centre: moved(solid.centre, offset) });
      if (step.around.length) ghosts.push(solid);
    }
  });
  // From below, the bench would hide the work.
  if (step.bench && !isFromBelow) solids.push({ ...step.bench, index: scene.parts.length });
  return { solids, ghosts, upright };
}

/**
 * How the work lies. In a turn it is lifted, swung round and set down.
 * @type {(step: Step, made: number) => { upright: Matrix, rise: number }}
 */
function lieOf({ upright, turn }, made) {
  if (!turn) return { upright, rise: 0 };
  const { axis, angle, rises } = turn;
  const stage = eased(made) * (rises.length - 1);
  const [from, to] = [rises[Math.floor(stage)], rises[Math.ceil(stage)]];
  return {
    upright: upright.map((column) => rotated(column, axis, (eased(made) - 1) * angle)),
    rise: from + (stage % 1) * (to - from),
  };
}

/**
 * The point at a share of a path's length.
 * @type {(path: Vector[], share: number) => Vector}
 */
function along(path, share) {
  const lengths = path.slice(1).map((point, leg) => distance(point, path[leg]));
  let left = share * lengths.reduce((sum, length) => sum + length, 0);
  for (const [leg, length] of lengths.entries()) {
    if (left < length) return between(path[leg], path[leg + 1], left / length);
    left -= length;
  }
  return path[path.length - 1];
}
