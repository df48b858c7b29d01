// The shadow on the floor: sharp under what lies on it, and soft under what flies. It is drawn small, blurred
// and enlarged.

import { clamp } from "../film/tracks.js";
import { rangeOf } from "./projection.js";
import { roundness } from "./solids.js";

// The small picture's shorter side, in pixels, and how often the soft shadow is blurred before both are.
const SHADOW_SIDE = 240;
const SOFT_PASSES = 3;
// As parts of that side: the heights at which a line casts its whole shadow, and only a soft one.
const LIFTED = 0.015;
const FLYING = 0.16;
const SHADOW_COLOR = 16 | (22 << 8) | (40 << 16);
const SHADOW_DEPTH = 0.55;

export class Shadow {
  constructor(width, height) {
    this.ratio = Math.min(SHADOW_SIDE / Math.min(width, height), 1);
    [this.width, this.height] = [width, height].map((side) => Math.ceil(side * this.ratio));
    const canvas = Object.assign(document.createElement("canvas"), {
      width: this.width,
      height: this.height,
    });
    this.context = canvas.getContext("2d");
    this.image = new ImageData(this.width, this.height);
    // How much light is missing, from 0 to 1.
    [this.sharp, this.soft, this.spare] = [0, 1, 2].map(() => new Float32Array(this.width * this.height));
  }

  /** Draws on a context whose units are the window's pixels. */
  draw(context, scene, solids, cards) {
    const box = this.cast(scene, solids, cards);
    const [left, top, right, bottom] = box;
    if (left >= right || top >= bottom) return;
    const { sharp, soft, width } = this;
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

  /** Fills the two masks, and returns the box of pixels that they and their blur reach. */
  cast({ film, positions, projection, widening }, { tubes, tubeRadii, ballRadii }, cards) {
    const { ratio, sharp, soft } = this;
    const [sunX, sunY, sunZ] = film.towardSun;
    const [lowest] = rangeOf(positions, 2);
    const shorter = Math.min(this.width, this.height);
    const onFloor = (points) => {
      const fallen = new Float64Array(points.length);
      for (let at = 0; at < points.length; at += 3) {
        const way = (points[at + 2] - film.shot.floor) / sunZ;
        fallen[at] = points[at] - way * sunX;
        fallen[at + 1] = points[at + 1] - way * sunY;
        fallen[at + 2] = film.shot.floor;
      }
      return projection.project(fallen).map((length) => length * ratio);
    };
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    const line = (x, y, toX, toY, radius, lift) => {
      // A flat line on the floor casts none, so that a figure is as clean as in print.
      const strength = Math.max(
        roundness((2 * radius) / widening / shorter),
        Math.min(lift / shorter / LIFTED, 1),
      );
      if (strength < 0.01) return;
      const softness = Math.min(lift / shorter / FLYING, 1);
      this.darken(x, y, toX, toY, radius, strength * (1 - softness), strength * softness);
      box[0] = Math.min(box[0], x - radius, toX - radius);
      box[1] = Math.min(box[1], y - radius, toY - radius);
      box[2] = Math.max(box[2], x + radius, toX + radius);
      box[3] = Math.max(box[3], y + radius, toY + radius);
    };
    sharp.fill(0);
    soft.fill(0);
    const ends = onFloor(tubes);
    tubeRadii.forEach((radius, segment) => {
      const at = 6 * segment;
      const scale = (ends[at + 2] + ends[at + 5]) / 2;
      const lift = scale * ((tubes[at + 2] + tubes[at + 5]) / 2 - lowest);
      if (radius) line(ends[at], ends[at + 1], ends[at + 3], ends[at + 4], radius * scale, lift);
    });
    const points = onFloor(positions);
    const plate = (point, across, radius) => {
      const [x, y, scale] = [points[3 * point], points[3 * point + 1], points[3 * point + 2]];
      const lift = scale * (positions[3 * point + 2] - lowest);
      line(x - across * scale, y, x + across * scale, y, radius * scale, lift);
    };
    ballRadii.forEach((radius, point) => {
      if (radius) plate(point, 0, radius);
    });
    for (const { point, halfWidth, halfHeight, unit, opacity } of cards) {
      plate(point, (opacity * (halfWidth - halfHeight)) / unit, (opacity * halfHeight) / unit);
    }
    const rim = SOFT_PASSES + 3;
    return box.map((edge, side) =>
      clamp(Math.round(side < 2 ? edge - rim : edge + rim), 0, side % 2 ? this.height : this.width),
    );
  }

  /** A line with round ends, so dark in the sharp mask and so dark in the soft one. */
  darken(x, y, toX, toY, radius, sharpPart, softPart) {
    const { sharp, soft, width } = this;
    const length = Math.sqrt((toX - x) ** 2 + (toY - y) ** 2);
    const [aheadX, aheadY] = length ? [(toX - x) / length, (toY - y) / length] : [1, 0];
    const reach = Math.max(radius, 0.5) + 0.5;
    // What is thinner or shorter than a pixel is drawn a pixel wide and long, and as much paler.
    const strength = Math.min(2 * radius, 1) * Math.min((length + 2 * radius) / (length + 1), 1);
    const left = Math.max(Math.min(x, toX) - reach - 0.5, 0);
    const right = Math.min(Math.max(x, toX) + reach - 0.5, width - 1);
    const bottom = Math.min(Math.max(y, toY) + reach - 0.5, this.height - 1);
    if (left > right) return;
    const [run, half] = Math.abs(aheadY) < 1e-6 ? [0, Infinity] : [aheadX / aheadY, reach / Math.abs(aheadY)];
    for (let row = Math.ceil(Math.max(Math.min(y, toY) - reach - 0.5, 0)); row <= bottom; row++) {
      const down = row + 0.5 - y;
      const middle = x + down * run - 0.5;
      const last = Math.min(middle + half, right);
      for (let column = Math.ceil(Math.max(middle - half, left)) | 0; column <= last; column++) {
        const over = column + 0.5 - x;
        const across = down * aheadX - over * aheadY;
        const ahead = over * aheadX + down * aheadY;
        const beyond = ahead - clamp(ahead, 0, length);
        const covered = strength * clamp(reach - Math.sqrt(across * across + beyond * beyond), 0, 1);
        const at = row * width + column;
        sharp[at] += covered * sharpPart * (1 - sharp[at]);
        soft[at] += covered * softPart * (1 - soft[at]);
      }
    }
  }

  /** The mean of three pixels, across and then down. */
  blur(mask, [left, top, right, bottom]) {
    const { spare, width } = this;
    for (let row = top; row < bottom; row++) {
      const [first, last] = [row * width + left, row * width + right - 1];
      for (let at = first; at <= last; at++) {
        spare[at] = mask[at > first ? at - 1 : at] + mask[at] + mask[at < last ? at + 1 : at];
      }
    }
    for (let row = top; row < bottom; row++) {
      const [up, down] = [row > top ? width : 0, row < bottom - 1 ? width : 0];
      for (let at = row * width + left; at < row * width + right; at++) {
        mask[at] = (spare[at - up] + spare[at] + spare[at + down]) * (1 / 9);
      }
    }
  }
}
