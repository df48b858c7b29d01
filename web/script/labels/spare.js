// The names that the film has no room for, placed greedily in the room that zooming in has made.

import { isPresent } from "../film/vertices.js";
import { cssColor, packedColor } from "../picture/colors.js";
import { LARGE_ENOUGH, NAME_GAP, nameSize } from "./filmed.js";

const COMPASS = [2, 0, 4, 6, 1, 3, 7, 5].map((eighth) => (eighth * Math.PI) / 4);
// The part of a name that may lie over branches.
const MOST_COVERED = 0.06;
// No more vertices than this are tried on every side, in one picture.
const MOST_SEARCHES = 500;
// In font sizes: the shortest guide line that is drawn, and its width.
const SHORTEST_GUIDE = 1.5;
const GUIDE_WIDTH = 0.05;
const GUIDE_OPACITY = 0.25;

/**
 * Labels for vertices of the nearer drawing that are not among the `named` points. `sides` has where each
 * stood in the last picture, by its row, and is brought up to date: those come first, so that none flickers.
 * `coverage` tells how much of a rectangle lies over branches.
 */
export function spareLabels(scene, crowd, named, sides, coverage, { inFlight, opacity }) {
  const { film, clip, end, seen, projection } = scene;
  const { vertices, leafCount, halves, leads, tints } = end.spare;
  const size = end.spare.size ? nameSize(scene, end.spare.size * projection.scale) : LARGE_ENOUGH;
  const labels = [];

  const place = (row, choices) => {
    const point = end.points[vertices[row]];
    const [x, y, unit] = [seen[3 * point], seen[3 * point + 1], seen[3 * point + 2]];
    const [halfWidth, halfHeight] = [size * halves[2 * row], size * halves[2 * row + 1]];
    const lead = inFlight ? 0 : leads[row] * unit;
    const radius = clip.radius * scene.slimness * unit;
    const gap = radius + NAME_GAP * size + lead;
    const reach = gap + 2 * halfWidth;
    if (named.has(point) || x < -reach || x > crowd.width + reach || y < -reach || y > crowd.height + reach)
      return;
    if (!isPresent(scene, point)) return;
    for (const side of choices()) {
      const rectangle = (side.isSpoke ? spoke : beside)(x, y, side.way, gap, halfWidth, halfHeight);
      if (!crowd.shows(rectangle) || !crowd.hasRoomFor(rectangle)) continue;
      if (coverage(rectangle) > MOST_COVERED * (earlier.has(row) ? 2 : 1)) continue;
      crowd.add(rectangle);
      sides.set(row, side);
      const graphic = nameGraphic(end.texts[vertices[row]], rectangle, size, film.line);
      labels.push({
        ...rectangle,
        kind: "name",
        point,
        graphic,
        size,
        opacity,
        tint: cssColor(packedColor(tints, row)),
      });
      if (lead > SHORTEST_GUIDE * size) {
        const line = spoke(x, y, side.way, radius + size / 4, lead / 2 - size / 4, (GUIDE_WIDTH * size) / 2);
        const graphic = [{ x: 0, y: 0, width: 2 * line.halfWidth, height: 2 * line.halfHeight }];
        labels.push({
          ...line,
          kind: "guide",
          graphic,
          size: 1,
          opacity: GUIDE_OPACITY * opacity,
          tint: film.ink,
        });
      }
      return;
    }
  };

  const earlier = new Map(sides);
  sides.clear();
  for (const [first, last] of [
    [0, leafCount],
    [leafCount, vertices.length],
  ]) {
    let searches = MOST_SEARCHES;
    for (const [row, side] of earlier) if (first <= row && row < last) place(row, () => [side]);
    for (let row = first; row < last; row++) {
      if (!sides.has(row)) place(row, () => sidesOf(end.spare, row, inFlight, searches-- > 0));
    }
  }
  return labels;
}

/** Where a name may stand, in the film's style. `way` is an angle from the vertex. */
function sidesOf({ leafCount, ways, isLevel, isInLine }, row, inFlight, maySearch) {
  const round = maySearch ? COMPASS.map((way) => ({ way })) : [];
  if (inFlight) return round;
  const way = ways[row];
  // In a phylogram, a name anywhere else would seem to be another vertex's.
  if (row >= leafCount)
    return isInLine ? [3, 5].map((eighth) => ({ way: way + (eighth * Math.PI) / 4 })) : round;
  return [{ way, isSpoke: !isLevel }, ...(isLevel && !isInLine ? round : [])];
}

/** Running away from the vertex, and never upside down. `align` is the end that is next to the vertex. */
function spoke(x, y, way, gap, halfWidth, halfHeight) {
  const [cos, sin] = [Math.cos(way), Math.sin(way)];
  const sign = cos > 0.05 * sin ? 1 : -1;
  const turn = Math.abs(cos) < 0.05 ? Math.sign(sin) : sign;
  const [right, up] = [cos * (gap + halfWidth), sin * (gap + halfWidth)];
  return {
    x: x + right,
    y: y - up,
    cos: turn * cos,
    sin: turn * sin,
    halfWidth,
    halfHeight,
    align: +(turn < 0),
  };
}

/** Level, just clear of the vertex on one side. */
function beside(x, y, way, gap, halfWidth, halfHeight) {
  const [cos, sin] = [Math.cos(way), Math.sin(way)];
  const [across, up] = [cos, sin].map((part) => Math.min(Math.max(2 * part, -1), 1));
  const align = Math.abs(across) < 1 ? 0.5 : +(across < 0);
  const center = { x: x + cos * gap + across * halfWidth, y: y - sin * gap - up * halfHeight };
  return { ...center, cos: 1, sin: 0, halfWidth, halfHeight, align };
}

function nameGraphic(text, { halfWidth, halfHeight, align }, size, lineHeight) {
  const width = (2 * halfWidth) / size;
  return text.split("\n").map((line, row) => {
    const y = halfHeight / size - (row + 0.5) * lineHeight;
    return { text: line, x: (align - 0.5) * width, y, size: 1, width, align };
  });
}
