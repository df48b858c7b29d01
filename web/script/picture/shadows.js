// The shadow on the floor: sharp under what lies on it, and soft under what flies. It is drawn small, blurred
// and enlarged.

import { clamp } from "../film/tracks.js";
import { Capsule } from "./capsule.js";
import { rangeOf } from "./projection.js";
import { roundness } from "./solids.js";

// The small picture's shorter side, in pixels, and how often the soft shadow is blurred before both are.
const SHADOW_SIDE = 200;
const SOFT_PASSES = 2;
// As parts of that side: the heights at which a line casts its whole shadow, and only a soft one.
const LIFTED = 0.015;
const FLYING = 0.16;
const SHADOW_COLOR = 16 | (22 << 8) | (40 << 16);
const SHADOW_DEPTH = 0.55;

export class Shadow {
  constructor(width, height) {
    this.ratio = Math.min(SHADOW_SIDE / Math.min(width, height), 1);
    this.width = Math.ceil(width * this.ratio);
    this.height = Math.ceil(height * this.ratio);
    const canvas = Object.assign(document.createElement("canvas"), {
      width: this.width,
      height: this.height,
    });
    this.context = canvas.getContext("2d");
    this.image = new ImageData(this.width, this.height);
    this.capsule = new Capsule(this.width, this.height);
    // How much light is missing, from 0 to 1.
    [this.sharp, this.soft, this.spare] = [0, 1, 2].map(() => new Float32Array(this.width * this.height));
    // The left, top, right and bottom of what has been cast.
    this.box = new Float64Array(4);
  }

  /** Draws on a context whose units are the window's pixels. */
  draw(context, scene, solids, cards) {
    const { sharp, soft, width, height } = this;
    this.cast(scene, solids, cards);
    const rim = SOFT_PASSES + 3;
    const box = [...this.box].map(
      (edge, side) => clamp(edge + (side < 2 ? -rim : rim), 0, side % 2 ? height : width) | 0,
    );
    const [left, top, right, bottom] = box;
    if (left >= right || top >= bottom) return;
    for (let pass = 0; pass < SOFT_PASSES; pass++) this.blur(soft, box);
    for (let at = top * width; at < bottom * width; at++) sharp[at] += soft[at] * (1 - sharp[at]);
    this.blur(sharp, box);
    const pixels = new Int32Array(this.image.data.buffer).fill(0);
    const depth = 255 * SHADOW_DEPTH * scene.film.sun;
    for (let at = top * width; at < bottom * width; at++)
      pixels[at] = SHADOW_COLOR | ((depth * sharp[at]) << 24);
    this.context.putImageData(this.image, 0, 0);
    const part = [left, top, right - left, bottom - top];
    context.drawImage(this.context.canvas, ...part, ...part.map((length) => length / this.ratio));
  }

  /** Fills the two masks. */
  cast(scene, { tubes, tubeRadii, ballRadii }, cards) {
    const { positions } = scene;
    const [lowest] = rangeOf(positions, 2);
    this.sharp.fill(0);
    this.soft.fill(0);
    this.box.set([Infinity, Infinity, -Infinity, -Infinity]);
    this.widening = scene.widening;
    const ends = this.onFloor(scene, tubes);
    for (let segment = 0, at = 0; segment < tubeRadii.length; segment++, at += 6) {
      if (!tubeRadii[segment]) continue;
      const scale = (ends[at + 2] + ends[at + 5]) / 2;
      const lift = scale * ((tubes[at + 2] + tubes[at + 5]) / 2 - lowest);
      this.line(
        ends[at],
        ends[at + 1],
        ends[at + 3],
        ends[at + 4],
        scale * tubeRadii[segment],
        lift,
        false,
        1,
      );
    }
    const points = this.onFloor(scene, positions);
    const plate = (at, halfWidth, radius, opacity) => {
      const x = points[at];
      const y = points[at + 1];
      const scale = points[at + 2];
      const lift = scale * (positions[at + 2] - lowest);
      this.line(
        x - scale * halfWidth,
        y,
        x + scale * halfWidth,
        y,
        scale * radius,
        lift,
        halfWidth > 0,
        opacity,
      );
    };
    for (let point = 0; point < ballRadii.length; point++)
      if (ballRadii[point]) plate(3 * point, 0, ballRadii[point], 1);
    for (const { point, halfWidth, halfHeight, unit, opacity } of cards) {
      plate(3 * point, halfWidth / unit, halfHeight / unit, opacity);
    }
  }

  /** Where the shadows of some points are in the masks. */
  onFloor({ film, projection }, points) {
    const [sunX, sunY, sunZ] = film.towardSun;
    const { floor } = film.shot;
    const fallen = new Float64Array(points.length);
    for (let at = 0; at < points.length; at += 3) {
      const way = (points[at + 2] - floor) / sunZ;
      fallen[at] = points[at] - way * sunX;
      fallen[at + 1] = points[at + 1] - way * sunY;
      fallen[at + 2] = floor;
    }
    return projection.project(fallen, this.ratio);
  }

  /** The shadow of a line that is `lift` pixels above the lowest point. Its ends are round, or cut square. */
  line(x, y, toX, toY, radius, lift, isSquare, opacity) {
    const { sharp, soft, width, capsule, box } = this;
    const shorter = Math.min(width, this.height);
    // A flat line on the floor casts none, so that a figure is as clean as in print.
    const cast =
      opacity * clamp(lift / shorter / LIFTED, roundness((2 * radius) / this.widening / shorter), 1);
    if (cast < 0.01) return;
    const reach = Math.max(radius, 0.5) + 0.5;
    capsule.place(x, y, toX, toY, reach);
    const { length, aheadX, aheadY, top, bottom } = capsule;
    if (top > bottom) return;
    if (capsule.left < box[0]) box[0] = capsule.left;
    if (top < box[1]) box[1] = top;
    if (capsule.right > box[2]) box[2] = capsule.right;
    if (bottom > box[3]) box[3] = bottom;
    // What is thinner or shorter than a pixel is drawn a pixel wide and long, and as much paler.
    const strength = cast * Math.min(2 * radius, 1) * Math.min((length + 2 * radius) / (length + 1), 1);
    const softPart = strength * Math.min(lift / shorter / FLYING, 1);
    const sharpPart = strength - softPart;
    for (let row = top; row <= bottom; row++) {
      const first = capsule.firstColumn(row);
      const last = row * width + capsule.lastColumn(row);
      let across = (row - capsule.y) * aheadX - (first - capsule.x) * aheadY;
      let ahead = (first - capsule.x) * aheadX + (row - capsule.y) * aheadY;
      for (let at = row * width + first; at <= last; at++, across -= aheadY, ahead += aheadX) {
        const beyond = ahead - clamp(ahead, 0, length);
        const distance =
          beyond && !isSquare ? Math.sqrt(across * across + beyond * beyond) : Math.abs(across);
        const covered = clamp(reach - distance, 0, isSquare ? clamp(1 - Math.abs(beyond), 0, 1) : 1);
        sharp[at] += covered * sharpPart * (1 - sharp[at]);
        soft[at] += covered * softPart * (1 - soft[at]);
      }
    }
  }

  /** The mean of three pixels, across and then down. */
  blur(mask, [left, top, right, bottom]) {
    const { spare, width } = this;
    for (let row = top; row < bottom; row++) {
      const first = row * width + left;
      const last = row * width + right - 1;
      spare[first] = 3 * mask[first];
      spare[last] = 3 * mask[last];
      for (let at = first + 1; at < last; at++) spare[at] = mask[at - 1] + mask[at] + mask[at + 1];
    }
    for (let row = top; row < bottom; row++) {
      const up = row > top ? width : 0;
      const down = row < bottom - 1 ? width : 0;
      for (let at = row * width + left; at < row * width + right; at++) {
        mask[at] = (spare[at - up] + spare[at] + spare[at + down]) * (1 / 9);
      }
    }
  }
}
