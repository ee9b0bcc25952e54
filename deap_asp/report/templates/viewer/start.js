// The viewer stays hidden unless all that it needs is there. The pictures below it need nothing.

import { connectControls } from "viewer/controls.js";
import { find } from "viewer/elements.js";
import { Renderer } from "viewer/renderer.js";
import { unpackShapes } from "viewer/scene.js";
import { Viewer } from "viewer/viewer.js";

export async function start() {
  const root = find(document, ".viewer", HTMLElement);
  const canvas = find(root, "canvas", HTMLCanvasElement);
  const gl = canvas.getContext("webgl2", { antialias: false, depth: false });
  if (!gl || !window.DecompressionStream) return;
  /** @type {import("viewer/scene.js").Scene} */
  const scene = JSON.parse(find(document, "#scene", HTMLScriptElement).text);
  const shapes = await unpackShapes(scene);
  const viewer = new Viewer(root, scene, new Renderer(gl, shapes, scene.colours.inHand));
  connectControls(viewer);
  // A tablet takes the graphics memory away from pages in the background.
  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextrestored", () => {
    viewer.renderer = new Renderer(gl, shapes, scene.colours.inHand);
    viewer.redraw();
  });
  viewer.redraw();
  root.hidden = false;
}
