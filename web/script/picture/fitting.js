// Where the film's picture goes in a window of any shape.
//
// A window of about the film's shape shows the film as it is. Any other is filled with what the film shows.
// A box is [left, top, right, bottom], in picture heights from the picture's center.

import { momentAt } from "../film/film.js";
import { mix, smoothstep } from "../film/tracks.js";
import { filmLabels } from "../labels/filmed.js";
import { reachOf } from "../labels/rectangles.js";
import { homeView, rangeOf } from "./projection.js";
import { sceneOf } from "./scene.js";

// The part of its room that the tree fills, and the gain for which the film's own framing is given up.
const FILL = 0.94;
const WORTHWHILE = 1.15;
// In pixels: names under the first size are enlarged to the second, and so thinned out.
const ILLEGIBLE = 6.5;
const LEGIBLE = 10;
// The tree keeps this part of its size, however much room the enlarged names would take.
const LEAST_LEFT = 0.7;
const REFINEMENTS = 3;
const FLIGHT_PARTS = [1, 2, 3, 4, 5, 6, 7].map((eighth) => eighth / 8);
const BOX_SIDES = [0, 1, 2, 3];

export class Fitting {
  /** The tree is to stay between the pixel rows `top` and `bottom`. */
  constructor(film, width, height, top, bottom) {
    Object.assign(this, { film, width, top, bottom, smallestName: 0 });
    const moments = film.rests.map((frame) => momentAt(film, frame));
    this.rests = moments.map((moment) => this.boxOf(moment, height));
    const scales = this.restingBoxes().map((box) => this.filledBy(box).scale);
    if (moments.some((moment, at) => this.hasIllegibleNames(moment, scales[at] ?? scales[0]))) {
      this.smallestName = LEGIBLE;
      this.rests = moments.map((moment, at) => this.widenedBox(moment, scales[at] ?? scales[0]));
    }
    const filmed = { scale: Math.min(height, width / film.aspect), x: width / 2, y: height / 2 };
    if (this.restingBoxes().every((box) => this.suits(filmed, box))) this.constant = filmed;
    else if (film.keepsScale) this.constant = this.filledBy(this.restingBoxes()[0]);
    this.bulges = [];
  }

  at({ leg, part }) {
    return { ...(this.constant ?? this.filledBy(this.boxIn(leg, part))), smallestName: this.smallestName };
  }

  /** The box of each drawing, or one for the whole of a film that keeps its scale. */
  restingBoxes() {
    if (!this.film.keepsScale) return this.rests;
    this.flights ??= this.film.legs.flatMap((leg) => this.flightBoxes(leg));
    return [[...this.rests, ...this.flights].reduce(unionOf)];
  }

  flightBoxes({ start, stop }) {
    return FLIGHT_PARTS.map((part) => this.boxOf(momentAt(this.film, mix(start, stop, part)), 1, false));
  }

  /** It glides from one drawing's box to the next, and bulges enough to hold the flight. */
  boxIn(leg, part) {
    const [first, last] = this.rests.slice(leg.index);
    const gliding = (side, own) => mix(first[side], last[side], smoothstep(own));
    const bulging = (own) => Math.sin(Math.PI * own);
    this.bulges[leg.index] ??= this.flightBoxes(leg)
      .map((box, at) =>
        box.map((edge, side) => (edge - gliding(side, FLIGHT_PARTS[at])) / bulging(FLIGHT_PARTS[at])),
      )
      .reduce(unionOf, [0, 0, 0, 0]);
    return BOX_SIDES.map((side) => gliding(side, part) + this.bulges[leg.index][side] * bulging(part));
  }

  sceneAt(moment, scale) {
    return sceneOf(this.film, moment, { scale, x: 0, y: 0, smallestName: this.smallestName }, homeView());
  }

  boxOf(moment, scale, withLabels = true) {
    const scene = this.sceneAt(moment, scale);
    const [[left, right], [top, bottom]] = [rangeOf(scene.seen, 0), rangeOf(scene.seen, 1)];
    const rim = moment.clip.radius * scene.projection.scale;
    let box = [left - rim, top - rim, right + rim, bottom + rim];
    for (const label of withLabels ? filmLabels(scene) : []) {
      const [across, down] = reachOf(label);
      box = unionOf(box, [label.x - across, label.y - down, label.x + across, label.y + down]);
    }
    return box.map((edge) => edge / scale);
  }

  hasIllegibleNames(moment, scale) {
    return filmLabels(this.sceneAt(moment, scale)).some(
      ({ kind, size }) => kind === "name" && size < ILLEGIBLE,
    );
  }

  /** Enlarged names shrink the tree, beside which they are then larger still. */
  widenedBox(moment, scale) {
    let [box, own] = [this.boxOf(moment, scale), scale];
    for (let round = 0; round < REFINEMENTS; round++) {
      own = Math.max(this.filledBy(box).scale, LEAST_LEFT * scale);
      box = this.boxOf(moment, own);
    }
    // What does not fit at that scale is cut from the names' sides.
    const tree = this.boxOf(moment, own, false);
    return box.map((edge, side) => {
      const [low, high] = [side % 2, (side % 2) + 2];
      const room = (FILL * (low ? this.bottom - this.top : this.width)) / own - (tree[high] - tree[low]);
      const wanted = box[high] - box[low] - (tree[high] - tree[low]);
      return wanted > Math.max(room, 0) ? mix(tree[side], edge, Math.max(room, 0) / wanted) : edge;
    });
  }

  filledBy([left, top, right, bottom]) {
    // A lone vertex of no width has no size to fit.
    const scale =
      FILL / (Math.max((right - left) / this.width, (bottom - top) / (this.bottom - this.top)) || 1);
    const [x, y] = [this.width - scale * (left + right), this.top + this.bottom - scale * (top + bottom)];
    return { scale, x: x / 2, y: y / 2 };
  }

  suits({ scale, x, y }, box) {
    const [left, top, right, bottom] = box.map((edge, side) => (side % 2 ? y : x) + scale * edge);
    const isInside = left >= 0 && right <= this.width && top >= this.top && bottom <= this.bottom;
    return isInside && this.filledBy(box).scale < WORTHWHILE * scale;
  }
}

function unionOf(one, other) {
  return one.map((edge, side) => (side < 2 ? Math.min : Math.max)(edge, other[side]));
}
