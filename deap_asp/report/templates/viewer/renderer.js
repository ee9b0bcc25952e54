// Draws a pose: the parts that stand, those in hand, and the ghosts that show through the rest.

class Renderer {
  // The browser smooths the edges as it scales the canvas down.
  static FINENESS = 2;

  constructor(gl, scene, shapes) {
    this.gl = gl;
    this.scene = scene;
    this.partProgram = this.program(PART_VERTEX, PART_FRAGMENT);
    this.screenProgram = this.program(SCREEN_VERTEX, SCREEN_FRAGMENT);
    this.shapes = shapes.map((shape) => this.upload(shape));
    this.solids = gl.createFramebuffer();
    this.ghosts = gl.createFramebuffer();
    this.textures = [];
    this.size = [];
  }

  // Returns a function that puts the program to use, and gives its uniforms' locations.
  program(...sources) {
    const { gl } = this;
    const program = gl.createProgram();
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, index) => {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, sources[index]);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      throw new Error(gl.getProgramInfoLog(program));
    }
    const uniforms = {};
    for (let index = 0; index < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); index++) {
      const { name } = gl.getActiveUniform(program, index);
      uniforms[name] = gl.getUniformLocation(program, name);
    }
    return () => {
      gl.useProgram(program);
      return uniforms;
    };
  }

  upload({ positions, normals, indices }) {
    const { gl } = this;
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    [[positions, gl.SHORT], [normals, gl.BYTE]].forEach(([values, type], location) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 3, type, true, 0, 0);
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    return { array, count: indices.length };
  }

  resize(size) {
    const { gl } = this;
    if (size.every((length, axis) => length === this.size[axis])) return;
    [gl.canvas.width, gl.canvas.height] = this.size = size;
    gl.viewport(0, 0, ...size);
    this.textures.forEach((texture) => gl.deleteTexture(texture));
    this.textures = [
      [this.solids, gl.COLOR_ATTACHMENT0, gl.RGBA8],
      [this.solids, gl.COLOR_ATTACHMENT1, gl.RGBA8],
      [this.solids, gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24],
      [this.ghosts, gl.COLOR_ATTACHMENT0, gl.RGBA8],
    ].map(([frame, attachment, format], unit) => {
      const texture = gl.createTexture();
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, ...size);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, texture, 0);
      return texture;
    });
  }

  draw(camera, { solids, ghosts }) {
    const { gl } = this;
    this.resize(camera.size.map((length) => Math.round(length * Renderer.FINENESS)));
    gl.enable(gl.DEPTH_TEST);
    this.drawParts(this.solids, [gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1], camera, solids);
    this.drawParts(this.ghosts, [gl.COLOR_ATTACHMENT0], camera, ghosts);
    gl.disable(gl.DEPTH_TEST);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.bindVertexArray(null);
    const uniforms = this.screenProgram();
    ["paints", "shapes", "depths", "ghosts"].forEach((name, unit) => gl.uniform1i(uniforms[name], unit));
    gl.uniform3fv(uniforms.tint, this.scene.colours.inHand);
    gl.uniform1f(uniforms.scale, camera.scale * Renderer.FINENESS);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  drawParts(frame, attachments, camera, entries) {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    gl.drawBuffers(attachments);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const uniforms = this.partProgram();
    gl.uniformMatrix3fv(uniforms.axes, false, camera.axes.flat());
    gl.uniform2fv(uniforms.scale, camera.size.map((length) => (2 * camera.scale) / length));
    for (const { index, role, offset = [0, 0, 0] } of entries) {
      const part = this.scene.parts[index];
      const { array, count } = this.shapes[part.shape];
      gl.uniformMatrix3fv(uniforms.turn, false, part.turn);
      gl.uniform3fv(uniforms.place, moved(moved(part.centre, offset, 1), camera.view.centre, -1));
      gl.uniform4f(uniforms.colour, ...(this.scene.colours[role] ?? part.colour), role === "inHand");
      gl.uniform1f(uniforms.owner, index + 1);
      gl.bindVertexArray(array);
      gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_INT, 0);
    }
  }

  // The index of the part that was last drawn at the pixel, or -1.
  partAt([x, y]) {
    const { gl } = this;
    const shape = new Uint8Array(4);
    const [column, row] = [x * Renderer.FINENESS, this.size[1] - y * Renderer.FINENESS];
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.solids);
    gl.readBuffer(gl.COLOR_ATTACHMENT1);
    gl.readPixels(column, row, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, shape);
    return shape[2] + 256 * shape[3] - 1;
  }
}
