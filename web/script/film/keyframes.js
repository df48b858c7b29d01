// Reads what web/keyframes.py stored. The result is, bit for bit, what was certified.

/** `count` rows, each with the x, y and z of every point. */
export function restoredKeyframes({ values, exact, step, anchors, offsets }, count) {
  if (!step) return values;
  const width = 3 * anchors.length;
  const keyframes = new Float64Array(count * width);
  for (const point of anchorsFirst(anchors)) {
    for (let axis = 0; axis < 3; axis++) {
      const start = (axis * anchors.length + point) * count;
      for (let key = 0; key < count; key++) {
        const anchor = anchors[point] < 0 ? 0 : keyframes[key * width + 3 * anchors[point] + axis];
        keyframes[key * width + 3 * point + axis] = anchor + step * offsets[start + key];
      }
    }
  }
  exact.forEach((key, row) => {
    keyframes.set(values.subarray(row * width, (row + 1) * width), key * width);
  });
  return keyframes;
}

/** The points, each after its anchor. */
function anchorsFirst(anchors) {
  const order = new Set();
  for (let first = 0; first < anchors.length; first++) {
    const chain = [];
    for (let point = first; point >= 0 && !order.has(point); point = anchors[point]) chain.push(point);
    for (const point of chain.reverse()) order.add(point);
  }
  return order;
}
