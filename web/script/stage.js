// What the viewer has chosen to see, and keeping the picture in step with it.

import { momentAt } from "./film/film.js";
import { clamp } from "./film/tracks.js";
import { endsAt, isPresent, pointOf, vertexWith } from "./film/vertices.js";
import { holds } from "./labels/rectangles.js";
import { Fitting } from "./picture/fitting.js";
import { Pace } from "./picture/pace.js";
import { Painter } from "./picture/painter.js";
import { homeView, STEEPEST } from "./picture/projection.js";
import { sceneOf } from "./picture/scene.js";

const LEAST_ZOOM = 0.5;
export const MOST_ZOOM = 4096;
// In milliseconds. Pictures that follow faster than this are motion.
const SETTLING = 200;

export class Stage {
  view = homeView();
  isPlaying = false;
  isDragged = false;
  /** Where the pointer hovers, and the identity of the vertex that the viewer follows. */
  pointer = null;
  followed = null;
  /** Functions that are called with the time before a picture, and functions that are called after one. */
  animations = new Set();
  listeners = [];

  constructor(film, canvas) {
    Object.assign(this, { film, frame: film.firstFrame, painter: new Painter(canvas, film) });
  }

  /** The tree is to stay between the pixel rows `top` and `bottom`. */
  resize(width, height, top, bottom) {
    const before = this.fitting && this.scene().projection;
    // What was in the middle of the window stays there.
    const middle =
      before && [this.width / 2 - before.x, this.height / 2 - before.y].map((way) => way / before.focal);
    Object.assign(this, { width, height, fitting: new Fitting(this.film, width, height, top, bottom) });
    if (before && (this.view.x || this.view.y)) {
      const { x, y, focal } = this.scene().projection;
      this.pan(width / 2 - x - middle[0] * focal, height / 2 - y - middle[1] * focal);
    }
    this.pace = new Pace(width, height);
    this.painted = null;
    this.refresh();
  }

  scene() {
    const moment = momentAt(this.film, this.frame);
    return sceneOf(this.film, moment, this.fitting.at(moment), this.view);
  }

  /** A followed vertex keeps its place in a view that is zoomed in. */
  seek(frame) {
    const before = this.view.zoom > 1 && this.placeOfFollowed();
    this.frame = clamp(frame, this.film.firstFrame, this.film.lastFrame);
    const after = before && this.isInside(...before) && this.placeOfFollowed();
    if (after) this.pan(before[0] - after[0], before[1] - after[1]);
    this.refresh();
  }

  follow(identity) {
    this.followed = identity;
    this.refresh();
  }

  hover(pointer) {
    this.pointer = pointer;
    this.refresh();
  }

  pan(right, down) {
    this.view.x += right;
    this.view.y += down;
    this.refresh();
  }

  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const { view } = this;
    const zoom = clamp(view.zoom * factor, LEAST_ZOOM, MOST_ZOOM);
    this.pan((x - view.x) * (1 - zoom / view.zoom), (y - view.y) * (1 - zoom / view.zoom));
    view.zoom = zoom;
  }

  /** By angles. A view that is zoomed in turns about the vertex that is nearest to its middle. */
  orbit(tilt, swing) {
    const { view } = this;
    const before = this.scene();
    const turned = (own, angle, filmed) => clamp(own + angle, -STEEPEST - filmed, STEEPEST - filmed);
    view.tilt = turned(view.tilt, tilt, before.angles[0]);
    view.swing = turned(view.swing, swing, before.angles[1]);
    const pivot = view.zoom > 1 && nearestVertex(before, this.width / 2, this.height / 2, Infinity);
    if (pivot) {
      const [at, { seen }] = [3 * pointOf(pivot), this.scene()];
      this.pan(before.seen[at] - seen[at], before.seen[at + 1] - seen[at + 1]);
    }
    this.refresh();
  }

  reset() {
    this.view = homeView();
    this.refresh();
  }

  /** The vertex whose card is at a pixel, else the nearest within `reach`, else one whose name is there. */
  vertexAt({ x, y, reach }, scene = this.scene()) {
    const under = (kind) => {
      const label = this.painter.labels.findLast((own) => own.kind === kind && holds(own, x, y));
      return label && vertexWith(scene, "points", label.point);
    };
    return under("card") ?? nearestVertex(scene, x, y, reach) ?? under("name") ?? null;
  }

  placeOfFollowed() {
    if (this.followed === null) return null;
    const scene = this.scene();
    const found = vertexWith(scene, "identities", this.followed);
    return found && scene.seen.subarray(3 * pointOf(found), 3 * pointOf(found) + 2);
  }

  isInside(x, y) {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /** Asks for a new picture. */
  refresh() {
    this.request ??= requestAnimationFrame((time) => {
      for (const animation of this.animations) animation(time);
      this.request = null;
      if (this.animations.size) this.refresh();
      this.paint(time);
    });
  }

  paint(time) {
    const { pace, view, isPlaying } = this;
    const scene = this.scene();
    const hovered = this.pointer && this.vertexAt(this.pointer, scene);
    const chosen =
      hovered ?? (this.followed === null ? null : vertexWith(scene, "identities", this.followed));
    const pose = `${[scene.leg.index, scene.part, ...scene.location, ...scene.angles, ...Object.values(view)]}`;
    const looks = `${[pose, isPlaying, chosen && pointOf(chosen)]}`;
    // A hold is drawn once, and in full detail.
    const isMoving = pose !== this.painted?.pose && (isPlaying || time - this.painted?.time < SETTLING);
    const detail = isMoving ? pace.moving : pace.full;
    if (looks !== this.painted?.looks || detail !== this.painted.detail) {
      if (isMoving && this.painted && (this.animations.size || this.isDragged))
        pace.judge(time - this.painted.time);
      this.painter.resize(this.width, this.height, detail.ratio);
      this.painter.paint(scene, { view, chosen, isPlaying, ...detail });
      this.painted = { pose, looks, detail, time };
      clearTimeout(this.sharpening);
      if (detail !== pace.full) this.sharpening = setTimeout(() => this.refresh(), SETTLING);
    }
    for (const listener of this.listeners) listener({ scene, chosen, isHovered: Boolean(hovered) });
  }
}

function nearestVertex(scene, x, y, reach) {
  const { seen, clip, slimness, projection } = scene;
  let [nearest, least] = [null, (reach + clip.radius * slimness * projection.scale) ** 2];
  for (const end of endsAt(scene)) {
    end.points.forEach((point, vertex) => {
      const distance = (seen[3 * point] - x) ** 2 + (seen[3 * point + 1] - y) ** 2;
      if (distance < least && isPresent(scene, point)) [nearest, least] = [{ end, vertex }, distance];
    });
  }
  return nearest;
}
