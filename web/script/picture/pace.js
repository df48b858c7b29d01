// How much detail a picture in motion can afford. A picture at rest has all of it.

const MOST_PIXELS = 9e6;
// Slow motion first gives up a dense screen's pixels, down to this many, then the halos, and then the shadow.
const FEWEST_PIXELS = 9.5e5;
// Motion is slow if so many pictures, but for the slowest, took more than so many milliseconds on average.
const JUDGED = 6;
const SLOW = 34;

/** A detail is { ratio, hasHalos, hasShadow }. The ratio is the canvas's pixels for one of the window's. */
export class Pace {
  constructor(width, height) {
    const ratioFor = (pixels) => Math.min(Math.sqrt(pixels / (width * height)), devicePixelRatio);
    this.leastRatio = ratioFor(FEWEST_PIXELS);
    this.full = { ratio: ratioFor(MOST_PIXELS), hasHalos: true, hasShadow: true };
    this.restart();
  }

  /** Tries all detail again, since the machine may have been only busy. */
  restart() {
    this.moving = this.full;
    this.intervals = [];
  }

  /** Takes the time between two pictures, of which the second was due at once. */
  judge(interval) {
    if (this.intervals.push(interval) < JUDGED) return;
    const sum = this.intervals.reduce((total, own) => total + own) - Math.max(...this.intervals);
    this.intervals = [];
    if (sum <= SLOW * (JUDGED - 1)) return;
    const { ratio, hasHalos } = this.moving;
    if (ratio > this.leastRatio)
      this.moving = { ...this.full, ratio: Math.max(ratio / Math.SQRT2, this.leastRatio) };
    else this.moving = { ratio, hasHalos: false, hasShadow: hasHalos };
  }
}
