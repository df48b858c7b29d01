// The tubes and balls that show in a scene, as in `Clip.solids_at`, and their picture.

import { clamp, mix, partShown, trackAt } from "../film/tracks.js";
import { packedColor, packedHex } from "./colors.js";
import { rangeOf } from "./projection.js";

// As parts of the picture's shorter side: a line this thin is flat, as in print, and one that wide is round.
const FLAT_WIDTH = 1 / 300;
const ROUND_WIDTH = 1 / 150;
// In pixels: the thinnest line's radius, and how much a lit path adds to it.
const THINNEST = 0.35;
const LIT_WIDENING = 0.9;
// A halo is this many radii wide, and this many pixels more.
const HALO_RADII = 0.7;
const HALO_PIXELS = 0.7;
// Surfaces that are nearer in height than this many of the widest radius may meet.
const MEETING_RADII = 3;
const HEIGHT_BUCKETS = 64;

/** From 0 for a flat line to 1 for a tube, by its width as a part of the picture's shorter side. */
export function roundness(width) {
  return clamp((width - FLAT_WIDTH) / (ROUND_WIDTH - FLAT_WIDTH), 0, 1);
}

/** `tubes` has six coordinates for each segment. What does not show has the radius 0. */
export function solidsOf({ clip, progress, positions, slimness }) {
  const { segments } = clip;
  const tubes = new Float64Array(3 * segments.length);
  const tubeRadii = new Float64Array(trackAt(clip.branchRadii, progress));
  const widest = new Float64Array(clip.pointCount);
  for (let segment = 0; segment < tubeRadii.length; segment++) {
    const part = partShown(clip.branchLifetimes, segment, progress);
    const tail = segments[2 * segment];
    const head = segments[2 * segment + 1];
    tubeRadii[segment] *= part ? slimness : 0;
    widest[tail] = Math.max(widest[tail], tubeRadii[segment]);
    widest[head] = Math.max(widest[head], tubeRadii[segment]);
    for (let axis = 0; axis < 3; axis++) {
      tubes[6 * segment + axis] = positions[3 * tail + axis];
      tubes[6 * segment + 3 + axis] = mix(positions[3 * tail + axis], positions[3 * head + axis], part);
    }
  }
  const ballRadii = new Float64Array(trackAt(clip.nodeRadii, progress));
  for (let point = 0; point < ballRadii.length; point++) {
    const radius = ballRadii[point] * slimness * partShown(clip.nodeLifetimes, point, progress);
    ballRadii[point] = radius > 1.001 * widest[point] ? radius : 0;
  }
  return { tubes, tubeRadii, ballRadii };
}

/** `ratio` is the raster's pixels for one of the window's. `lit` has the segments and points of a path. */
export function drawSolids(raster, ratio, scene, { tubes, tubeRadii, ballRadii }, { cards, lit, hasHalos }) {
  const { clip, progress, positions, seen, projection } = scene;
  const [tubeColors, ballColors] = [clip.branchColors, clip.nodeColors].map((own) => trackAt(own, progress));
  const ink = packedHex(scene.film.ink);
  const gap = MEETING_RADII * Math.max(rangeOf(tubeRadii, 0, 1)[1], 1 / projection.scale);
  const [floor] = rangeOf(positions, 2);
  raster.clear(floor, gap);
  // A renamed vertex has two cards for a while, and the more opaque one counts.
  const upward = [...cards].sort((one, other) => one.z - other.z || one.opacity - other.opacity);
  for (const { x, y, z, halfWidth, halfHeight, opacity } of upward) {
    raster.reserve(ratio * x, ratio * y, z + 1.5 * gap, ratio * halfWidth, ratio * halfHeight, opacity);
  }

  const projected = projection.project(tubes);
  const shorter = Math.min(raster.width, raster.height);
  const ends = new Float64Array(8);
  const drawTube = (segment, color, added) => {
    for (let side = 0, at = 6 * segment; side < 8; side += 4, at += 3) {
      ends[side] = ratio * projected[at];
      ends[side + 1] = ratio * projected[at + 1];
      ends[side + 2] = tubes[at + 2];
      ends[side + 3] = ratio * (Math.max(tubeRadii[segment] * projected[at + 2], THINNEST) + added);
    }
    const width = ends[3] + ends[7];
    // Round lines of one pixel, halos would wipe out more of a dense tree than they show.
    const hasHalo = hasHalos && width > ratio && Math.max(ends[2], ends[6]) > floor + gap;
    const relief = added ? 0 : roundness(width / scene.widening / shorter);
    const halo = hasHalo ? (HALO_RADII * width) / 2 + HALO_PIXELS * ratio : 0;
    raster.tube(ends, color, relief, halo);
  };
  for (const segment of upwardOrder(tubes, tubeRadii)) drawTube(segment, packedColor(tubeColors, segment), 0);
  for (const segment of lit.segments) if (tubeRadii[segment]) drawTube(segment, ink, LIT_WIDENING);

  for (let point = 0; point < ballRadii.length; point++) {
    const radius = ballRadii[point];
    if (!radius) continue;
    const at = 3 * point;
    const pixels = radius * seen[at + 2] + (lit.points.has(point) ? LIT_WIDENING : 0);
    const color = packedColor(ballColors, point);
    raster.ball(ratio * seen[at], ratio * seen[at + 1], positions[at + 2] + radius, ratio * pixels, color);
  }
}

/** The tubes that show, bucket sorted by height. The height buffer mends what this gets wrong. */
function upwardOrder(tubes, radii) {
  const [low, high] = rangeOf(tubes, 2);
  const buckets = Array.from({ length: HEIGHT_BUCKETS + 1 }, () => []);
  for (let segment = 0; segment < radii.length; segment++) {
    const height = (tubes[6 * segment + 2] + tubes[6 * segment + 5]) / 2;
    if (radii[segment]) buckets[((HEIGHT_BUCKETS * (height - low)) / (high - low)) | 0].push(segment);
  }
  return [].concat(...buckets);
}
