// One picture. It is drawn from the front layer to the back one, so that a halo can wipe the tree and leave
// the shadow.

import { pathToRoot, pointOf } from "../film/vertices.js";
import { LabelChoice } from "../labels/choice.js";
import { filmLabels } from "../labels/filmed.js";
import { Pen } from "../labels/graphics.js";
import { Raster } from "./raster.js";
import { Shadow } from "./shadows.js";
import { drawSolids, solidsOf } from "./solids.js";

const NO_PATH = { segments: new Set(), points: new Set() };
// In pixels: the ring round a chosen vertex stands this far off, and is this wide.
const RING_GAP = 4;
const RING_WIDTH = 2;
// A name is probed for branches under it every so many pixels, over this many half heights.
const PROBE_STEP = 0.7;
const PROBED_HEIGHT = 1.4;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export class Painter {
  choice = new LabelChoice();
  /** Those of the last picture, from the back to the front. */
  labels = [];

  constructor(canvas, film) {
    this.context = canvas.getContext("2d");
    this.pen = new Pen(this.context, getComputedStyle(canvas).fontFamily, film.baseline);
  }

  /** The window's size, and the canvas's pixels for one of its own. */
  resize(width, height, ratio) {
    if (width !== this.width || height !== this.height) this.shadow = new Shadow(width, height);
    else if (ratio === this.ratio) return;
    Object.assign(this, { width, height, ratio });
    this.raster = new Raster(Math.ceil(width * ratio), Math.ceil(height * ratio));
    Object.assign(this.context.canvas, { width: this.raster.width, height: this.raster.height });
  }

  /** `chosen` is the vertex whose path is lit, if any. */
  paint(scene, { view, chosen, isPlaying, hasHalos, hasShadow }) {
    const { context, pen, raster, ratio, width, height } = this;
    const filmed = filmLabels(scene).sort(
      (one, other) => (one.kind === "card") * one.z - (other.kind === "card") * other.z,
    );
    const cards = filmed.filter(({ kind }) => kind === "card");
    const solids = solidsOf(scene);
    const lit = chosen ? pathToRoot(scene.clip, chosen) : NO_PATH;
    drawSolids(raster, ratio, scene, solids, { cards, lit, hasHalos });
    context.putImageData(raster.image, 0, 0);

    const coverage = (label) => this.coverage(label);
    this.labels = this.choice.choose(scene, filmed, { width, height, view, isPlaying, coverage });
    pen.begin(ratio);
    const shownCards = this.labels.filter(({ kind }) => kind === "card").reverse();
    pen.drawUnder(
      shownCards.map((card) => (lit.points.has(card.point) ? { ...card, tint: scene.film.ink } : card)),
    );
    for (const label of this.labels.filter(({ kind }) => kind !== "card")) {
      pen.drawOver(label, label.kind === "name" && coverage(label) > 0);
    }
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    Object.assign(context, { globalAlpha: 1, globalCompositeOperation: "source-over" });
    const point = chosen && pointOf(chosen);
    if (chosen && !cards.some((card) => card.point === point))
      this.ring(scene, point, solids.ballRadii[point]);
    context.globalCompositeOperation = "destination-over";
    if (hasShadow) this.shadow.draw(context, scene, solids, cards);
  }

  ring({ seen, film }, point, radius) {
    const { context } = this;
    const [x, y, unit] = seen.subarray(3 * point);
    Object.assign(context, { strokeStyle: film.ink, lineWidth: RING_WIDTH });
    context.beginPath();
    context.arc(x, y, radius * unit + RING_GAP + RING_WIDTH / 2, 0, 2 * Math.PI);
    context.stroke();
  }

  /** How much of a label lies over the tree. The probes are scattered, so that no branch slips between them. */
  coverage({ x, y, cos, sin, halfWidth, halfHeight }) {
    let [sum, count] = [0, 0];
    for (let along = -halfWidth; along <= halfWidth; along += PROBE_STEP, count++) {
      const up = halfHeight * (((count * GOLDEN) % 1) - 0.5) * PROBED_HEIGHT;
      sum += this.raster.alphaAt(
        this.ratio * (x + along * cos - up * sin),
        this.ratio * (y - along * sin - up * cos),
      );
    }
    return sum / count;
  }
}
