// How much detail a picture in motion can afford. A picture at rest has all of it.

const MOST_PIXELS = 9e6;
// Slow motion first gives up a dense screen's pixels, down to this many, and then the halos.
const FEWEST_PIXELS = 9.5e5;
// Motion is slow if half of so many pictures took more than so many milliseconds.
const JUDGED = 8;
const SLOW = 36;

/** A detail is { ratio, hasHalos }. The ratio is the canvas's pixels for one of the window's. */
export class Pace {
  intervals = [];

  constructor(width, height) {
    const ratioFor = (pixels) => Math.min(Math.sqrt(pixels / (width * height)), devicePixelRatio);
    this.leastRatio = ratioFor(FEWEST_PIXELS);
    this.full = this.moving = { ratio: ratioFor(MOST_PIXELS), hasHalos: true };
  }

  /** Takes the time between two pictures, of which the second was due at once. */
  judge(interval) {
    if (this.intervals.push(interval) < JUDGED) return;
    const isSlow = this.intervals.filter((own) => own > SLOW).length >= JUDGED / 2;
    const { ratio } = this.moving;
    if (isSlow)
      this.moving = {
        ratio: Math.max(ratio / Math.SQRT2, this.leastRatio),
        hasHalos: ratio > this.leastRatio,
      };
    this.intervals = [];
  }
}
