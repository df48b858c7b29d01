// Shaded tubes and balls, drawn pixel by pixel with a height buffer.
//
// A canvas's own strokes have no depth, and shading and halos take several of them for each tube: too slow
// without a GPU. Here each pixel remembers the height of the topmost thing at it, and how much that thing and
// its halo hide. So what is drawn later but lies lower goes underneath.

import { betweenRows, clamp, placeAmong } from "../film/tracks.js";
import { Capsule } from "./capsule.js";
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
    this.width = width;
    this.height = height;
    this.image = new ImageData(width, height);
    this.capsule = new Capsule(width, height);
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
      if (earlierAlpha === 255) return;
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
    const base = earlier & 0xffffff;
    if (!alpha) this.pixels[at] = base | (earlierAlpha << 24);
    else if (alpha === 255 || !earlierAlpha) this.pixels[at] = color | (alpha << 24);
    else {
      const total = alpha + (((earlierAlpha * (255 - alpha)) / 255) | 0);
      // The rims of tubes that meet lie on each other. Added up, they would show as beads.
      const shown = rise > this.gap ? total : Math.max(alpha, earlierAlpha);
      this.pixels[at] =
        (base === color ? color : blended(base, color, ((alpha << 8) / total) | 0)) | (shown << 24);
    }
  }

  /**
   * A tube with round ends. `ends` has the x, y, height and radius of one and then of the other. `relief` is
   * 0 for a flat line and 1 for a round one, and `halo` is a width in pixels.
   */
  tube(ends, color, relief, halo) {
    const { capsule, width, pixels, heights, hiding } = this;
    const z = ends[2];
    const radius = ends[3];
    const widest = Math.max(radius, ends[7]);
    capsule.place(ends[0], ends[1], ends[4], ends[5], widest + halo + 0.5);
    const { x, y, length, aheadX, aheadY, bottom } = capsule;
    const slope = length ? (ends[6] - z) / length : 0;
    const flare = length ? (ends[7] - radius) / length : 0;
    const highlight = TUBE_HIGHLIGHT * (LIGHT_Y * aheadX - LIGHT_X * aheadY);
    const nearSide = SHADES / (1 - highlight);
    const farSide = SHADES / (1 + highlight);
    // A line under a pixel wide is as pale as it is thin.
    const strength = Math.min(2 * widest, 1);
    for (let row = capsule.top; row <= bottom; row++) {
      const first = capsule.firstColumn(row);
      const last = row * width + capsule.lastColumn(row);
      let across = (row - y) * aheadX - (first - x) * aheadY;
      let ahead = (first - x) * aheadX + (row - y) * aheadY;
      for (let at = row * width + first; at <= last; at++, across -= aheadY, ahead += aheadX) {
        const along = clamp(ahead, 0, length);
        const own = radius + flare * along;
        let inside = own + 0.5 - Math.abs(across);
        let shielded = inside + halo;
        if (along !== ahead) {
          // An end has no halo, which would part it from the next tube.
          inside = shielded = own + 0.5 - Math.sqrt(across * across + (ahead - along) * (ahead - along));
        }
        if (shielded <= 0.01) continue;
        const alpha = (255 * clamp(inside, 0, strength)) | 0;
        const hides = shielded < 1 ? (255 * shielded) | 0 : 255;
        let lit = color;
        if (relief && alpha) {
          const side = across / own - highlight;
          const shade = clamp(side > 0 ? side * nearSide : -side * farSide, 0, SHADES) | 0;
          lit = shaded(color, relief * TUBE_LIGHTS[shade]);
        }
        if (hiding[at]) this.put(at, z + slope * along, lit, alpha, hides);
        else {
          pixels[at] = lit | (alpha << 24);
          heights[at] = z + slope * along;
          hiding[at] = hides;
        }
      }
    }
  }

  ball(x, y, z, radius, color) {
    const { capsule } = this;
    capsule.place(x, y, x, y, radius + 0.5);
    const lightX = LIGHT_X * BALL_HIGHLIGHT * radius;
    const lightY = LIGHT_Y * BALL_HIGHLIGHT * radius;
    const shadesPerPixel = SHADES / ((1 + BALL_HIGHLIGHT) * radius);
    const strength = 255 * Math.min(2 * radius, 1);
    for (let row = capsule.top; row <= capsule.bottom; row++) {
      const last = capsule.lastColumn(row);
      for (let column = capsule.firstColumn(row); column <= last; column++) {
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
      this.heights.fill(z, row * this.width + left, row * this.width + right);
      this.hiding.fill(255 * opacity, row * this.width + left, row * this.width + right);
    }
  }
}

function lightTable(stops, lights) {
  const lightAt = (part) => betweenRows(Float64Array.from(lights), stops.length, placeAmong(stops, part))[0];
  return Float64Array.from({ length: SHADES + 1 }, (_, shade) => lightAt(shade / SHADES));
}
