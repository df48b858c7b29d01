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

// Heights are whole levels. So many are a gap that a halo parts, and within so many the later thing wins.
const GAP_LEVELS = 64;
const TIE_LEVELS = 20;
const HIGHEST_LEVEL = 2 ** 22;

export class Raster {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.image = new ImageData(width, height);
    this.capsule = new Capsule(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    // For each pixel: the level of its topmost thing, times 256, plus how much that hides, in 255ths.
    this.covers = new Int32Array(width * height);
  }

  /** Heights are counted from `floor`. Things within `gap` of each other may really meet, so no halo parts them. */
  clear(floor, gap) {
    this.floor = floor;
    this.levelsPerUnit = GAP_LEVELS / gap;
    this.pixels.fill(0);
    this.covers.fill(0);
  }

  levelOf(height) {
    return clamp((height - this.floor) * this.levelsPerUnit, 0, HIGHEST_LEVEL) + 1;
  }

  alphaAt(x, y) {
    const isInside = x >= 0 && x < this.width && y >= 0 && y < this.height;
    return isInside ? (this.pixels[(y | 0) * this.width + (x | 0)] >>> 24) / 255 : 0;
  }

  /** One pixel of a surface. All are integers. `alpha` and `hides`, which is at least as much, are in 255ths. */
  put(at, level, color, alpha, hides) {
    const { pixels, covers } = this;
    const cover = covers[at];
    const rise = level - (cover >> 8);
    const earlier = pixels[at] & 0xffffff;
    let earlierAlpha = pixels[at] >>> 24;
    if (rise < -TIE_LEVELS) {
      const hidden = rise < -GAP_LEVELS ? Math.max(cover & 255, earlierAlpha) : earlierAlpha;
      const added = (alpha * (256 - hidden)) >> 8;
      if (added)
        pixels[at] = mixed(earlier, color, added, earlierAlpha + added) | ((earlierAlpha + added) << 24);
      return;
    }
    const isApart = rise > GAP_LEVELS;
    if (isApart) earlierAlpha = (earlierAlpha * (255 - hides)) >> 8;
    covers[at] = (Math.max(level, cover >> 8) << 8) | (isApart ? hides : Math.max(hides, cover & 255));
    const total = alpha + ((earlierAlpha * (256 - alpha)) >> 8);
    // The rims of tubes that meet lie on each other. Added up, they would show as beads.
    pixels[at] =
      mixed(earlier, color, alpha, total) | ((isApart ? total : Math.max(alpha, earlierAlpha)) << 24);
  }

  /**
   * A tube with round ends. `ends` has the x, y, height and radius of one and then of the other. `relief` is
   * 0 for a flat line and 1 for a round one, and `halo` is a width in pixels.
   */
  tube(ends, color, relief, halo) {
    const { capsule, width, pixels, covers } = this;
    const level = this.levelOf(ends[2]);
    const radius = ends[3];
    const widest = Math.max(radius, ends[7]);
    capsule.place(ends[0], ends[1], ends[4], ends[5], widest + halo + 0.5);
    const { x, y, length, aheadX, aheadY, bottom } = capsule;
    const slope = length ? (this.levelOf(ends[6]) - level) / length : 0;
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
        const ownLevel = (level + slope * along) | 0;
        if (covers[at]) this.put(at, ownLevel, lit, alpha, hides);
        else {
          pixels[at] = lit | (alpha << 24);
          covers[at] = (ownLevel << 8) | hides;
        }
      }
    }
  }

  ball(x, y, z, radius, color) {
    const { capsule } = this;
    const level = this.levelOf(z) | 0;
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
        this.put(row * this.width + column, level, lit, alpha, alpha);
      }
    }
  }

  /** Keeps a level rectangle free of all that is lower and drawn afterwards, for a card to show through. */
  reserve(x, y, z, halfWidth, halfHeight, opacity) {
    const [left, right] = [x - halfWidth, x + halfWidth].map((edge) =>
      clamp(Math.round(edge), 0, this.width),
    );
    const cover = (this.levelOf(z) << 8) | (255 * opacity);
    const bottom = Math.min(Math.round(y + halfHeight), this.height);
    for (let row = Math.max(Math.round(y - halfHeight), 0); row < bottom; row++) {
      this.covers.fill(cover, row * this.width + left, row * this.width + right);
    }
  }
}

/** The color of a pixel whose `total` alpha has this `part` from `color`. */
function mixed(earlier, color, part, total) {
  if (!part) return earlier;
  return part === total || earlier === color ? color : blended(earlier, color, ((part << 8) / total) | 0);
}

function lightTable(stops, lights) {
  const lightAt = (part) => betweenRows(Float64Array.from(lights), stops.length, placeAmong(stops, part))[0];
  return Float64Array.from({ length: SHADES + 1 }, (_, shade) => lightAt(shade / SHADES));
}
