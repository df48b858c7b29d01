import { clamp } from "../film/tracks.js";

/** The pixels near a line, row by row. One object serves for line after line. */
export class Capsule {
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }

  /** Takes the pixels whose middles may be within `reach` of the line, in the rows `top` to `bottom`. */
  place(x, y, toX, toY, reach) {
    const length = Math.sqrt((toX - x) * (toX - x) + (toY - y) * (toY - y));
    // Here a pixel's middle has whole coordinates.
    this.x = x - 0.5;
    this.y = y - 0.5;
    this.length = length;
    this.aheadX = length ? (toX - x) / length : 1;
    this.aheadY = length ? (toY - y) / length : 0;
    const isLevel = Math.abs(this.aheadY) < 1e-6;
    this.run = isLevel ? 0 : this.aheadX / this.aheadY;
    this.half = isLevel ? Infinity : reach / Math.abs(this.aheadY);
    this.left = Math.max(Math.min(x, toX) - 0.5 - reach, 0);
    this.right = Math.min(Math.max(x, toX) - 0.5 + reach, this.width - 1);
    this.top = Math.ceil(clamp(Math.min(y, toY) - 0.5 - reach, 0, this.height)) | 0;
    const bottom = Math.floor(clamp(Math.max(y, toY) - 0.5 + reach, -1, this.height - 1)) | 0;
    this.bottom = this.left <= this.right ? bottom : -1;
  }

  firstColumn(row) {
    return Math.ceil(clamp(this.x + (row - this.y) * this.run - this.half, this.left, this.width)) | 0;
  }

  lastColumn(row) {
    return Math.floor(clamp(this.x + (row - this.y) * this.run + this.half, -1, this.right)) | 0;
  }
}
