// Parts are first drawn as colours, normals, owners and depths. A second pass lights those, and
// finds the edges in them, as kernels/drawing/shading.py does for the printed pictures.

// Depths span this many diagonals of the product.
const DEPTH_RANGE = 64;

export const PART_VERTEX = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
uniform mat3 turn, axes;
uniform vec3 place;
uniform vec2 scale;
out vec3 facing;
void main() {
  vec3 seen = (turn * position + place) * axes;
  facing = normalize(turn * normal) * axes;
  gl_Position = vec4(seen.xy * scale, -2. * seen.z / ${DEPTH_RANGE}., 1);
}`;

export const PART_FRAGMENT = `#version 300 es
precision highp float;
uniform vec4 colour;
uniform float owner;
in vec3 facing;
layout(location = 0) out vec4 paint;
layout(location = 1) out vec4 shape;
void main() {
  vec3 normal = normalize(facing.z < 0. ? -facing : facing);
  paint = colour;
  shape = vec4(normal.xy * .5 + .5, mod(owner, 256.) / 255., floor(owner / 256.) / 255.);
}`;

export const SCREEN_VERTEX = `#version 300 es
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);
}`;

export const SCREEN_FRAGMENT = `#version 300 es
precision highp float;
uniform highp sampler2D paints, shapes, depths, ghosts;
uniform vec3 tint;
uniform float scale;
out vec4 pixel;

vec4 at(highp sampler2D image, ivec2 step) {
  ivec2 place = clamp(ivec2(gl_FragCoord.xy) + step, ivec2(0), textureSize(image, 0) - 1);
  return texelFetch(image, place, 0);
}

float height(ivec2 step) { return (.5 - at(depths, step).r) * ${DEPTH_RANGE}. * scale; }

vec3 normalOf(vec4 shape) {
  vec2 across = shape.xy * 2. - 1.;
  return vec3(across, sqrt(max(0., 1. - dot(across, across))));
}

float bend(ivec2 step, float here) { return height(step) + height(-step) - 2. * here; }

float ink(ivec2 step, float here) {
  vec4 a = at(shapes, step), b = at(shapes, -step);
  if (a.zw != b.zw || abs(bend(step, here)) > 5.) return .2;
  return abs(dot(normalOf(a), normalOf(b))) < .88 ? .45 : 1.;
}

// Hollows get less light.
float openness(float here) {
  float closed = 0.;
  for (float ray = 0.; ray < 8.; ray++) {
    float reach = 4. + 3.5 * ray;
    float rise = bend(ivec2(reach * vec2(cos(2.4 * ray), sin(2.4 * ray))), here) / reach;
    closed += clamp(rise - .1, 0., 1.) * (1. - smoothstep(3., 12., rise));
  }
  return 1. - .03 * closed;
}

void main() {
  const ivec2 HERE = ivec2(0), RIGHT = ivec2(1, 0), UP = ivec2(0, 1);
  vec4 paint = at(paints, HERE), shape = at(shapes, HERE);
  if (shape.zw == vec2(0)) {
    float beside = 0.;
    for (int side = -1; side < 2; side += 2) {
      beside += length(at(shapes, side * RIGHT).zw + at(shapes, side * UP).zw);
    }
    pixel = beside > 0. ? vec4(.1, .12, .14, .8) : vec4(0);
  } else {
    vec3 normal = normalOf(shape);
    float here = height(HERE), lamp = abs(dot(normal, vec3(-.32, .72, .62)));
    float light = (.56 + .34 * lamp + .2 * normal.z) * openness(here);
    pixel = vec4(paint.rgb * light * min(ink(RIGHT, here), ink(UP, here)), 1);
  }
  if (paint.a == 0. && at(ghosts, HERE).a > 0.) {
    float inside = at(ghosts, 2 * RIGHT).a * at(ghosts, -2 * RIGHT).a;
    inside *= at(ghosts, 2 * UP).a * at(ghosts, -2 * UP).a;
    pixel = mix(pixel, vec4(tint, 1), inside > 0. ? .16 : .75);
  }
}`;
