// Drawing a label's graphic: the texts and boxes of core/film/graphics.py.

// All text is set at this size and scaled, so that one measure of its width serves.
const SET_SIZE = 32;
// In pixels. Smaller text would be only a smudge.
const SMALLEST_TEXT = 2.5;
// In font sizes: how far the halo reaches round the letters.
const TEXT_HALO = 0.13;

export class Pen {
  widths = new Map();

  constructor(context, family, baseline) {
    Object.assign(this, { context, baseline });
    this.fonts = [500, 700].map((weight) => `${weight} ${SET_SIZE}px ${family}`);
  }

  /** Starts a picture that has `ratio` pixels for one of the window's. */
  begin(ratio) {
    this.ratio = ratio;
    this.font = null;
    const settings = { textRendering: "geometricPrecision", lineJoin: "round", textAlign: "left" };
    Object.assign(this.context, settings, { lineWidth: 2 * TEXT_HALO * SET_SIZE });
  }

  /** Over what is on the canvas. A `halo` wipes that away round the letters. */
  drawOver(label, halo) {
    const { context } = this;
    context.globalAlpha = label.opacity;
    if (halo) {
      context.globalCompositeOperation = "destination-out";
      for (const shape of label.graphic) if ("text" in shape) this.text(label, shape, "strokeText");
    }
    context.globalCompositeOperation = "source-over";
    for (const shape of label.graphic) this.shape(label, shape);
  }

  /** Under what is on the canvas, and each under the one before. */
  drawUnder(labels) {
    this.context.globalCompositeOperation = "destination-over";
    for (const label of labels) {
      this.context.globalAlpha = label.opacity;
      for (let at = label.graphic.length - 1; at >= 0; at--) {
        const [shape, over] = [label.graphic[at], label.graphic[at + 1]];
        // A card's colored box must not show through its face as the two fade.
        if (label.opacity < 1 && over && !("text" in shape || "text" in over)) this.frame(label, shape, over);
        else this.shape(label, shape);
      }
    }
  }

  shape(label, shape) {
    const { context } = this;
    if ("text" in shape) {
      this.text(label, shape, "fillText");
      return;
    }
    context.fillStyle = shape.color ?? label.tint;
    // Of a guide's box, only the shorter side is a line's width.
    const weight = label.weight ?? 1;
    const [width, height] = [shape.width * (shape.width < shape.height ? weight : 1), shape.height * weight];
    this.transform(label, shape.x, shape.y * weight, 1, 1);
    if (shape.corner * label.size * this.ratio < 1) {
      context.fillRect(-width / 2, -height / 2, width, height);
      return;
    }
    context.beginPath();
    context.roundRect(-width / 2, -height / 2, width, height, shape.corner);
    context.fill();
  }

  /** A box, but for a smaller one within it. */
  frame(label, outer, inner) {
    const { context } = this;
    this.transform(label, 0, 0, 1, 1);
    context.fillStyle = outer.color ?? label.tint;
    context.beginPath();
    for (const { x, y, width, height, corner } of [outer, inner])
      context.roundRect(x - width / 2, -y - height / 2, width, height, corner);
    context.fill("evenodd");
  }

  /** A line that the browser's font makes wider than the film planned is narrowed. */
  text(label, { text, x, y, size, width, align, bold, color }, method) {
    const { context } = this;
    const weight = label.weight ?? 1;
    if (weight * size * label.size * this.ratio < SMALLEST_TEXT) return;
    context.fillStyle = color ?? label.tint;
    const font = this.fonts[+Boolean(bold)];
    if (font !== this.font) context.font = this.font = font;
    context.direction = RIGHT_TO_LEFT.test(text) ? "rtl" : "ltr";
    const key = `${+Boolean(bold)}${text}`;
    if (!this.widths.has(key)) this.widths.set(key, context.measureText(text).width);
    const measured = this.widths.get(key);
    const down = (weight * size) / SET_SIZE;
    const across = Math.min(down, (weight * width) / measured);
    this.transform(label, x - align * measured * across, weight * (y - this.baseline * size), across, down);
    context[method](text, 0, 0);
  }

  /** Puts the canvas's origin at a point of a label's graphic, and scales its axes. */
  transform({ x, y, cos, sin, size }, right, up, across, down) {
    const [c, s] = [this.ratio * size * cos, this.ratio * size * sin];
    const origin = [this.ratio * x + right * c - up * s, this.ratio * y - right * s - up * c];
    this.context.setTransform(c * across, -s * across, s * down, c * down, ...origin);
  }
}

// A line whose first letter is of such a script.
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;
