// A packed color is one integer with red in its lowest byte, as a canvas holds its pixels.

const LINEAR_STEPS = 4096;
const SRGB_BYTES = Uint8ClampedArray.from({ length: LINEAR_STEPS + 1 }, (_, step) => {
  const linear = step / LINEAR_STEPS;
  return 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
});

/** For one of some rows of linear red, green, blue and alpha. */
export function packedColor(rows, index) {
  return (
    srgbByte(rows[4 * index]) | (srgbByte(rows[4 * index + 1]) << 8) | (srgbByte(rows[4 * index + 2]) << 16)
  );
}

function srgbByte(linear) {
  return SRGB_BYTES[(linear * LINEAR_STEPS + 0.5) | 0];
}

export function cssColor(packed) {
  return `rgb(${packed & 255} ${(packed >> 8) & 255} ${(packed >> 16) & 255})`;
}

export function packedHex(code) {
  const number = Number.parseInt(code.slice(1), 16);
  return (number >> 16) | (number & 0xff00) | ((number & 255) << 16);
}

/** A packed color that is a part of the way to another, in 256ths. */
export function blended(from, to, part) {
  const rest = 256 - part;
  const redAndBlue = (Math.imul(from & 0xff00ff, rest) + Math.imul(to & 0xff00ff, part)) >>> 8;
  return (redAndBlue & 0xff00ff) | ((((from & 0xff00) * rest + (to & 0xff00) * part) >>> 8) & 0xff00);
}

/** Toward white for a `light` up to 1, and toward black for one down to -1. */
export function shaded(color, light) {
  return light > 0 ? blended(color, 0xffffff, (256 * light) | 0) : blended(color, 0, (-256 * light) | 0);
}
