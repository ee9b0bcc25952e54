// Reads what scene/packing.py wrote.

async function unpackShapes(scene) {
  const text = atob(scene.bytes);
  const deflated = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let start = 0;

  function read(Type, count, columns) {
    const values = new Type(count * columns);
    for (let column = 0; column < columns; column++) {
      for (let row = 0, value = 0; row < count; row++) {
        for (let byte = 0; byte < Type.BYTES_PER_ELEMENT; byte++) {
          value = (value + (bytes[start + byte * count + row] << (8 * byte))) | 0;
        }
        values[row * columns + column] = value;
      }
      start += count * Type.BYTES_PER_ELEMENT;
    }
    return values;
  }

  return scene.shapes.map(([vertices, triangles]) => ({
    positions: read(Int16Array, vertices, 3),
    normals: read(Int8Array, vertices, 3),
    indices: read(Uint32Array, 3 * triangles, 1),
  }));
}
