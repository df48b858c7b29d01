// The film's own labels in a scene. A label is a rectangle with a `graphic`, whose unit is `size` pixels.

import { clamp, trackAt } from "../film/tracks.js";
import { cssColor, packedColor } from "../picture/colors.js";

// Zooming in enlarges names up to this many pixels. From there it makes room for more of them.
export const LARGE_ENOUGH = 13;
// In font sizes: the space between a node and its name.
export const NAME_GAP = 0.4;

/** The font size in pixels, for a name that the film's camera and the viewer's zoom make `natural`. */
export function nameSize({ projection, smallestName }, natural) {
  return Math.max(Math.min(natural, Math.max(natural / projection.zoom, LARGE_ENOUGH)), smallestName);
}

/** Those that the film shows at this moment, the most important first. */
export function filmLabels(scene) {
  const { clip, progress, positions, seen } = scene;
  const { labels } = clip;
  const [poses, tints, opacities, [zoom]] = [labels.poses, labels.tints, labels.opacities, labels.zoom].map(
    (track) => trackAt(track, progress),
  );
  const shown = [];
  opacities.forEach((opacity, index) => {
    if (opacity < 1 / 255) return;
    const [point, kind] = [labels.points[index], labels.kinds[index]];
    const [x, y, unit] =
      point < 0
        ? scene.projection.project(labels.places.subarray(3 * index, 3 * index + 3))
        : seen.subarray(3 * point, 3 * point + 3);
    const [right, up, angle, ownSize] = poses.subarray(4 * index, 4 * index + 4);
    const natural = zoom * ownSize * unit;
    const size = kind === "name" ? nameSize(scene, natural) : natural;
    const label = {
      index,
      kind,
      point,
      graphic: labels.graphics[index],
      x: x + zoom * unit * right,
      y: y - zoom * unit * up,
      z: point < 0 ? 0 : positions[3 * point + 2],
      cos: Math.cos(angle),
      sin: Math.sin(angle),
      halfWidth: size * labels.halves[2 * index],
      halfHeight: size * labels.halves[2 * index + 1],
      size,
      isEnlarged: size > natural,
      unit,
      opacity,
      tint: cssColor(packedColor(tints, index)),
    };
    if (size !== natural) keepBeside(label, x, y, natural, clip.radius * unit, scene.slimness);
    // A guide keeps its length, so that a scale bar stays true. Its lines and letters follow the names.
    if (kind === "guide") label.weight = nameSize(scene, natural) / natural;
    shown.push(label);
  });
  return shown;
}

/** Moves a name that is not of its `natural` size, so that it stands as near its vertex as in the film. */
function keepBeside(label, x, y, natural, radius, slimness) {
  const { cos, sin, size } = label;
  const factor = size / natural;
  const [right, up] = [label.x - x, y - label.y];
  const offset = [right * cos + up * sin, up * cos - right * sin];
  const within = [label.halfWidth, label.halfHeight].map((half, at) =>
    clamp(offset[at], -half / factor, half / factor),
  );
  const gap = Math.hypot(offset[0] - within[0], offset[1] - within[1]);
  // What is beyond the usual gap leads to a ring of names, which grows with the tree.
  const usual = radius + NAME_GAP * natural;
  const ownGap = Math.min(gap / usual, 1) * (slimness * radius + NAME_GAP * size) + Math.max(gap - usual, 0);
  const [along, across] = within.map(
    (part, at) => factor * part + (offset[at] - part) * (gap && ownGap / gap),
  );
  label.x = x + along * cos - across * sin;
  label.y = y - along * sin - across * cos;
}
