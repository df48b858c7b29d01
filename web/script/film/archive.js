// Reads what web/archive.py wrote.

const ARRAY_TYPES = { int32: Int32Array, float32: Float32Array, float64: Float64Array };

/** The value in an archive's text, with a flat typed array for each of its arrays. */
export async function unarchive(text) {
  const letters = atob(text);
  const packed = new Uint8Array(letters.length);
  for (let at = 0; at < packed.length; at++) packed[at] = letters.charCodeAt(at);
  const stream = new Response(packed).body.pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const planes = new Uint8Array(buffer, 4 + length);
  const json = new TextDecoder().decode(new Uint8Array(buffer, 4, length));
  return JSON.parse(json, (_, value) => (value?.array ? restoredArray(value, planes) : value));
}

function restoredArray({ array, offset, words: count, strides, step }, planes) {
  const words = new Int32Array(count);
  for (let index = 0, at = offset; index < count; index++, at++) {
    const zigzag =
      planes[at] |
      (planes[at + count] << 8) |
      (planes[at + 2 * count] << 16) |
      (planes[at + 3 * count] << 24);
    words[index] = (zigzag >>> 1) ^ -(zigzag & 1);
  }
  for (const stride of strides) {
    for (let index = stride; index < count; index++) words[index] += words[index - stride];
  }
  return step ? new Float64Array(words).map((word) => word * step) : new ARRAY_TYPES[array](words.buffer);
}
