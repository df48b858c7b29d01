// From the film's space to the window: the film's camera, turned, zoomed and panned by the viewer.

import { clamp } from "../film/tracks.js";

// The camera stays above the floor, so that of two points on one line of sight the higher is the nearer.
export const STEEPEST = 1.4;

export const homeView = () => ({ tilt: 0, swing: 0, zoom: 1, x: 0, y: 0 });

export class Projection {
  /**
   * `fit` has the pixels for one picture height, and the pixel of the picture's center, before the viewer
   * zooms about the window's corner and pans.
   */
  constructor(film, moment, fit, view) {
    const [tilt, swing] = moment.angles;
    const turned = (angle, turn) => (turn ? clamp(angle + turn, -STEEPEST, STEEPEST) : angle);
    this.axes = axesOf(turned(tilt, view.tilt), turned(swing, view.swing));
    // The viewer orbits the point that the film's camera looks at.
    const [backward, ownBackward] = [axesOf(tilt, swing).slice(6), this.axes.slice(6)];
    const middle = middleOf(moment.positions);
    const distance = backward.reduce((sum, part, at) => sum + part * (moment.location[at] - middle[at]), 0);
    this.location = backward.map((part, at) => moment.location[at] + distance * (ownBackward[at] - part));
    this.nearest = distance / 100;
    this.zoom = view.zoom;
    this.focal = film.shot.focal * fit.scale * view.zoom;
    this.x = fit.x * view.zoom + view.x;
    this.y = fit.y * view.zoom + view.y;
    // The pixels for one unit in the middle of the tree.
    this.scale = this.focal / distance;
  }

  /** For rows of x, y and z: rows of the pixel's x and y, and of the pixels for one unit there. */
  project(points, ratio = 1) {
    const [rightX, rightY, rightZ, upX, upY, upZ, backX, backY, backZ] = this.axes;
    const [fromX, fromY, fromZ] = this.location;
    const seen = new Float64Array(points.length);
    for (let at = 0; at < points.length; at += 3) {
      const x = points[at] - fromX;
      const y = points[at + 1] - fromY;
      const z = points[at + 2] - fromZ;
      const scale =
        (ratio * this.focal) / clamp(-(x * backX + y * backY + z * backZ), this.nearest, Infinity);
      seen[at] = ratio * this.x + scale * (x * rightX + y * rightY + z * rightZ);
      seen[at + 1] = ratio * this.y - scale * (x * upX + y * upY + z * upZ);
      seen[at + 2] = scale;
    }
    return seen;
  }
}

/** The least and the greatest of one column of some rows. */
export function rangeOf(rows, column, width = 3) {
  let low = Infinity;
  let high = -Infinity;
  for (let at = column; at < rows.length; at += width) {
    if (rows[at] < low) low = rows[at];
    if (rows[at] > high) high = rows[at];
  }
  return [low, high];
}

function middleOf(points) {
  return [0, 1, 2].map((column) => rangeOf(points, column)).map(([low, high]) => (low + high) / 2);
}

/** The right, up and backward directions, one after another. */
function axesOf(tilt, swing) {
  const [sinTilt, cosTilt, sinSwing, cosSwing] = [tilt, swing].flatMap((a) => [Math.sin(a), Math.cos(a)]);
  return [
    [cosSwing, 0, -sinSwing],
    [sinSwing * sinTilt, cosTilt, cosSwing * sinTilt],
    [sinSwing * cosTilt, -sinTilt, cosSwing * cosTilt],
  ].flat();
}
