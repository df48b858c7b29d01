// Shaded tubes and balls, drawn pixel by pixel with a height buffer.
//
// A canvas's own strokes have no depth, and shading and halos take several of them for each tube: too slow
// without a GPU. Here each pixel remembers the height of the topmost thing at it, and how much that thing and
// its halo hide. So what is drawn later but lies lower goes underneath.

import { betweenRows, clamp, placeAmong } from "../film/tracks.js";
import { blended, shaded } from "./colors.js";

// Toward the light, on the canvas.
const LIGHT_X = -0.62;
const LIGHT_Y = -0.78;
const SHADES = 64;
// By the distance from the highlight, as a part of that to the rim: how much lighter or darker it is there.
const TUBE_LIGHTS = lightTable([0, 0.14, 0.3, 0.55, 0.8, 1], [0.32, 0.26, 0.13, 0, -0.14, -0.32]);
const BALL_LIGHTS = lightTable([0, 0.25, 0.55, 1], [0.55, 0.14, 0, -0.38]);
// How far the highlight is from the middle, in radii.
const TUBE_HIGHLIGHT = 0.6;
const BALL_HIGHLIGHT = 0.42;
// A ball of a smaller radius, in pixels, is flat.
const FLAT_BALL = 2;

export class Raster {
  constructor(width, height) {
    Object.assign(this, { width, height, image: new ImageData(width, height) });
    this.pixels = new Int32Array(this.image.data.buffer);
    this.heights = new Float32Array(width * height);
    // In 255ths.
    this.hiding = new Uint8Array(width * height);
    this.gap = 0;
  }

  /** Things whose heights differ by less than `gap` may really meet, so no halo parts them. */
  clear(gap) {
    this.gap = gap;
    this.pixels.fill(0);
    this.hiding.fill(0);
  }

  alphaAt(x, y) {
    const isInside = x >= 0 && x < this.width && y >= 0 && y < this.height;
    return isInside ? (this.pixels[(y | 0) * this.width + (x | 0)] >>> 24) / 255 : 0;
  }

  /** One pixel of a surface. `alpha` and `hiding`, which is at least as much, are in 255ths. */
  put(at, height, color, alpha, hiding) {
    const earlier = this.pixels[at];
    const hidden = this.hiding[at];
    const rise = hidden ? height - this.heights[at] : Infinity;
    let earlierAlpha = earlier >>> 24;
    if (rise < -0.3 * this.gap) {
      const left = rise < -this.gap ? Math.max(hidden, earlierAlpha) : earlierAlpha;
      const added = ((alpha * (255 - left)) / 255) | 0;
      const total = earlierAlpha + added;
      if (added) this.pixels[at] = blended(earlier, color, ((added << 8) / total) | 0) | (total << 24);
      return;
    }
    if (rise > 0) this.heights[at] = height;
    if (rise > this.gap) {
      earlierAlpha = (earlierAlpha * (255 - hiding)) >> 8;
      this.hiding[at] = hiding;
    } else if (hiding > hidden) this.hiding[at] = hiding;
    if (alpha === 255 || !earlierAlpha) this.pixels[at] = color | (alpha << 24);
    else {
      const total = alpha + (((earlierAlpha * (255 - alpha)) / 255) | 0);
      // The rims of tubes that meet lie on each other. Added up, they would show as beads.
      const shown = rise > this.gap ? total : Math.max(alpha, earlierAlpha);
      this.pixels[at] = blended(earlier, color, ((alpha << 8) / total) | 0) | (shown << 24);
    }
  }

  /**
   * A tube with round ends. `ends` has the x, y, height and radius of one and then of the other, from `at`.
   * `relief` is 0 for a flat line and 1 for a round one, and `halo` is a width in pixels.
   */
  tube(ends, at, color, relief, halo) {
    const [x, y, z, radius] = [ends[at], ends[at + 1], ends[at + 2], ends[at + 3]];
    const [spanX, spanY] = [ends[at + 4] - x, ends[at + 5] - y];
    const length = Math.sqrt(spanX * spanX + spanY * spanY) || 1e-9;
    const [aheadX, aheadY] = [length > 1e-9 ? spanX / length : 1, spanY / length];
    const [slope, flare] = [(ends[at + 6] - z) / length, (ends[at + 7] - radius) / length];
    const widest = Math.max(radius, ends[at + 7]);
    const reach = widest + halo + 0.5;
    const highlight = TUBE_HIGHLIGHT * (LIGHT_Y * aheadX - LIGHT_X * aheadY);
    const [nearSide, farSide] = [SHADES / (1 - highlight), SHADES / (1 + highlight)];
    // A line under a pixel wide is as pale as it is thin.
    const strength = 255 * Math.min(2 * widest, 1);
    const left = Math.max(Math.min(x, x + spanX) - reach - 0.5, 0);
    const right = Math.min(Math.max(x, x + spanX) + reach - 0.5, this.width - 1);
    const top = Math.ceil(Math.max(Math.min(y, y + spanY) - reach - 0.5, 0));
    const bottom = Math.min(Math.max(y, y + spanY) + reach - 0.5, this.height - 1);
    if (left > right) return;
    const isLevel = Math.abs(aheadY) < 1e-6;
    const [run, half] = isLevel ? [0, Infinity] : [aheadX / aheadY, reach / Math.abs(aheadY)];
    for (let row = top; row <= bottom; row++) {
      const down = row + 0.5 - y;
      const middle = x + down * run - 0.5;
      const last = Math.min(middle + half, right);
      for (let column = Math.ceil(Math.max(middle - half, left)) | 0; column <= last; column++) {
        const over = column + 0.5 - x;
        const across = down * aheadX - over * aheadY;
        const ahead = over * aheadX + down * aheadY;
        const along = clamp(ahead, 0, length);
        const beyond = ahead - along;
        const own = radius + flare * along;
        const inside = own + 0.5 - (beyond ? Math.sqrt(across * across + beyond * beyond) : Math.abs(across));
        // An end has no halo, which would part it from the next tube.
        const shielded = beyond ? inside : inside + halo;
        if (shielded <= 0.01) continue;
        const alpha = inside >= 1 ? 255 : inside > 0 ? Math.min(255 * inside, strength) | 0 : 0;
        let lit = color;
        if (relief && alpha) {
          const side = across / own - highlight;
          const shade = Math.min(side > 0 ? side * nearSide : -side * farSide, SHADES) | 0;
          lit = shaded(color, relief * TUBE_LIGHTS[shade]);
        }
        const hiding = shielded >= 1 ? 255 : (255 * shielded) | 0;
        this.put(row * this.width + column, z + slope * along, lit, alpha, hiding);
      }
    }
  }

  ball(x, y, z, radius, color) {
    const [left, top] = [x, y].map((middle) => Math.ceil(Math.max(middle - radius - 1, 0)));
    const [right, bottom] = [Math.min(x + radius, this.width - 1), Math.min(y + radius, this.height - 1)];
    const [lightX, lightY] = [LIGHT_X * BALL_HIGHLIGHT * radius, LIGHT_Y * BALL_HIGHLIGHT * radius];
    const shadesPerPixel = SHADES / ((1 + BALL_HIGHLIGHT) * radius);
    const strength = 255 * Math.min(2 * radius, 1);
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const over = column + 0.5 - x;
        const down = row + 0.5 - y;
        const alpha = (strength * clamp(radius + 0.5 - Math.sqrt(over * over + down * down), 0, 1)) | 0;
        if (!alpha) continue;
        const shade = Math.sqrt((over - lightX) ** 2 + (down - lightY) ** 2) * shadesPerPixel;
        const lit = radius < FLAT_BALL ? color : shaded(color, BALL_LIGHTS[Math.min(shade, SHADES) | 0]);
        this.put(row * this.width + column, z, lit, alpha, alpha);
      }
    }
  }

  /** Keeps a level rectangle free of all that is lower and drawn afterwards, for a card to show through. */
  reserve(x, y, z, halfWidth, halfHeight, opacity) {
    const [left, right] = [x - halfWidth, x + halfWidth].map((edge) =>
      clamp(Math.round(edge), 0, this.width),
    );
    const bottom = Math.min(Math.round(y + halfHeight), this.height);
    for (let row = Math.max(Math.round(y - halfHeight), 0); row < bottom; row++) {
      for (let at = row * this.width + left; at < row * this.width + right; at++) {
        this.heights[at] = z;
        this.hiding[at] = Math.max(this.hiding[at], 255 * opacity);
      }
    }
  }
}

function lightTable(stops, lights) {
  const lightAt = (part) => betweenRows(Float64Array.from(lights), stops.length, placeAmong(stops, part))[0];
  return Float64Array.from({ length: SHADES + 1 }, (_, shade) => lightAt(shade / SHADES));
}
