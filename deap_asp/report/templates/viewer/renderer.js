// Draws a pose: the parts that stand, those in hand, and the ghosts that show through the rest.

import { moved } from "viewer/maths.js";
import { PART_FRAGMENT, PART_VERTEX, SCREEN_FRAGMENT, SCREEN_VERTEX } from "viewer/shaders.js";

/** @import { Camera } from "viewer/camera.js" */
/** @import { Vector } from "viewer/maths.js" */
/** @import { Pose, Solid } from "viewer/pose.js" */
/** @import { Shape } from "viewer/scene.js" */

/** @typedef {Record<string, WebGLUniformLocation | null>} Uniforms */

// The browser smooths the edges as it scales the canvas down.
const FINENESS = 2;

export class Renderer {
  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Shape[]} shapes
   * @param {Vector} tint The ghosts' colour.
   */
  constructor(gl, shapes, tint) {
    this.gl = gl;
    this.tint = tint;
    this.partProgram = this.program(PART_VERTEX, PART_FRAGMENT);
    this.screenProgram = this.program(SCREEN_VERTEX, SCREEN_FRAGMENT);
    this.shapes = shapes.map((shape) => this.upload(shape));
    this.solids = gl.createFramebuffer();
    this.ghosts = gl.createFramebuffer();
    /** @type {WebGLTexture[]} */
    this.textures = [];
    this.size = [0, 0];
  }

  /**
   * Returns a function that puts the program to use, and gives its uniforms' locations.
   * @type {(...sources: [vertex: string, fragment: string]) => () => Uniforms}
   */
  program(...sources) {
    const { gl } = this;
    const program = gl.createProgram();
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, index) => {
      const shader = gl.createShader(kind);
      if (!shader) throw new Error("WebGL gave no shader");
      gl.shaderSource(shader, sources[index]);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      throw new Error(`The shaders do not link: ${gl.getProgramInfoLog(program)}`);
    }
    /** @type {Uniforms} */
    const uniforms = {};
    for (let index = 0; index < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); index++) {
      const name = gl.getActiveUniform(program, index)?.name;
      if (name) uniforms[name] = gl.getUniformLocation(program, name);
    }
    return () => {
      gl.useProgram(program);
      return uniforms;
    };
  }

  /** @param {Shape} shape */
  upload({ positions, normals, indices }) {
    const { gl } = this;
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    [positions, normals].forEach((values, location) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 3, values === positions ? gl.SHORT : gl.BYTE, true, 0, 0);
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    return { array, count: indices.length };
  }

  /** @type {(width: number, height: number) => void} */
  resize(width, height) {
    const { gl } = this;
    if (width === this.size[0] && height === this.size[1]) return;
    [gl.canvas.width, gl.canvas.height] = this.size = [width, height];
    gl.viewport(0, 0, width, height);
    this.textures.forEach((texture) => gl.deleteTexture(texture));
    /** @type {[WebGLFramebuffer, GLenum, GLenum][]} */
    const targets = [
      [this.solids, gl.COLOR_ATTACHMENT0, gl.RGBA8],
      [this.solids, gl.COLOR_ATTACHMENT1, gl.RGBA8],
      [this.solids, gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24],
      [this.ghosts, gl.COLOR_ATTACHMENT0, gl.RGBA8],
    ];
    this.textures = targets.map(([frame, attachment, format], unit) => {
      const texture = gl.createTexture();
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
      return texture;
    });
  }

  /** @type {(camera: Camera, pose: Pose) => void} */
  draw(camera, { solids, ghosts }) {
    const { gl } = this;
    this.resize(camera.size[0] * FINENESS, camera.size[1] * FINENESS);
    gl.enable(gl.DEPTH_TEST);
    this.drawParts(this.solids, [gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1], camera, solids);
    this.drawParts(this.ghosts, [gl.COLOR_ATTACHMENT0], camera, ghosts);
    gl.disable(gl.DEPTH_TEST);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.bindVertexArray(null);
    const uniforms = this.screenProgram();
    const images = ["paints", "shapes", "depths", "ghosts"];
    images.forEach((name, unit) => gl.uniform1i(uniforms[name], unit));
    gl.uniform3fv(uniforms.tint, this.tint);
    gl.uniform1f(uniforms.scale, camera.scale * FINENESS);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  /** @type {(frame: WebGLFramebuffer, outputs: GLenum[], camera: Camera, parts: Solid[]) => void} */
  drawParts(frame, outputs, camera, parts) {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    gl.drawBuffers(outputs);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const uniforms = this.partProgram();
    gl.uniformMatrix3fv(uniforms.axes, false, camera.axes.flat());
    gl.uniform2fv(uniforms.scale, camera.size.map((length) => (2 * camera.scale) / length));
    for (const { index, shape, turn, centre, colour, isInHand } of parts) {
      const { array, count } = this.shapes[shape];
      gl.uniformMatrix3fv(uniforms.turn, false, turn.flat());
      gl.uniform3fv(uniforms.place, moved(centre, camera.view.centre, -1));
      gl.uniform4fv(uniforms.colour, [...colour, isInHand ? 1 : 0]);
      gl.uniform1f(uniforms.owner, index + 1);
      gl.bindVertexArray(array);
      gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_INT, 0);
    }
  }

  /**
   * The index of the part that was last drawn at the pixel, or -1.
   * @param {number[]} pixel
   */
  partAt([x, y]) {
    const { gl } = this;
    const shape = new Uint8Array(4);
    const [column, row] = [x * FINENESS, this.size[1] - y * FINENESS];
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.solids);
    gl.readBuffer(gl.COLOR_ATTACHMENT1);
    gl.readPixels(column, row, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, shape);
    return shape[2] + 256 * shape[3] - 1;
  }
}
