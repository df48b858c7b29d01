// Values that change along a clip, as in core/film/tracks.py.

// Math.min and Math.max are slow in a loop over pixels, since they must look for NaN and for -0.
export function clamp(value, low, high) {
  if (value < low) return low;
  if (value > high) return high;
  return value;
}

export const mix = (from, to, part) => from + part * (to - from);

export function smoothstep(part) {
  const own = clamp(part, 0, 1);
  return own * own * (3 - 2 * own);
}

/** The fractional index of a value among rising stops. */
export function placeAmong(stops, value) {
  let [low, high] = [0, stops.length - 1];
  if (value >= stops[high]) return high;
  if (value <= stops[low]) return low;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (stops[middle] <= value) low = middle;
    else high = middle;
  }
  return low + (value - stops[low]) / (stops[high] - stops[low]);
}

/** The row at a fractional index of a flat array of `count` rows. It may be a view, so do not change it. */
export function betweenRows(values, count, place) {
  const [width, index] = [values.length / count, Math.floor(place)];
  const [start, part] = [index * width, place - index];
  if (!part) return values.subarray(start, start + width);
  const row = new Float64Array(width);
  for (let at = 0; at < width; at++) row[at] = mix(values[start + at], values[start + width + at], part);
  return row;
}

export function trackAt({ stops, values }, progress) {
  return betweenRows(values, stops.length, placeAmong(stops, progress));
}

/** The part of one thing that shows, from rows of when each starts and ends growing, and then shrinking. */
export function partShown(lifetimes, index, progress) {
  const at = 4 * index;
  const grown = (progress - lifetimes[at]) / (lifetimes[at + 1] - lifetimes[at]);
  const left = (lifetimes[at + 3] - progress) / (lifetimes[at + 3] - lifetimes[at + 2]);
  return clamp(Math.min(grown, left), 0, 1);
}
