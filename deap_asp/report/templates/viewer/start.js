// The viewer stays hidden unless all that it needs is there. The pictures below it need nothing.

async function start() {
  const root = document.querySelector(".viewer");
  const canvas = root.querySelector("canvas");
  const gl = canvas.getContext("webgl2", { antialias: false, depth: false });
  if (!gl || !window.DecompressionStream) return;
  const scene = JSON.parse(document.getElementById("scene").textContent);
  const shapes = await unpackShapes(scene);
  const viewer = new Viewer(root, scene, new Renderer(gl, scene, shapes));
  connectControls(viewer);
  // A tablet takes the graphics memory away from pages in the background.
  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextrestored", () => {
    viewer.renderer = new Renderer(gl, scene, shapes);
    viewer.redraw();
  });
  viewer.redraw();
  root.hidden = false;
}

start();
