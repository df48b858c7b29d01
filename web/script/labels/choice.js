// Which labels show: the film's, fewer where the viewer has crowded them, and more where there is new room.

import { Crowd } from "./rectangles.js";
import { spareLabels } from "./spare.js";

// The part of a leg's time in which spare names fade, as the tree leaves a drawing or nears one.
const NEAR_REST = 0.1;
// While the film plays, a name that is hidden comes back only as it fades in, or it would flicker.
const FADING_IN = 0.5;
// The part of an enlarged name that may lie over branches.
const MOST_UNDER_ENLARGED = 0.15;

export class LabelChoice {
  /** The indices of the film's names in the last picture, and where the spare names stood. */
  shown = new Set();
  sides = new Map();

  /** `filmed` are the scene's `filmLabels`. Returns those to draw. */
  choose(scene, filmed, { width, height, view, isPlaying, coverage }) {
    const distance = Math.min(scene.part, 1 - scene.part);
    const inFlight = distance > NEAR_REST;
    if (scene.clip !== this.clip) this.shown.clear();
    if (scene.end !== this.end || inFlight !== this.inFlight) this.sides.clear();
    Object.assign(this, { clip: scene.clip, end: scene.end, inFlight });

    const crowd = new Crowd(width, height);
    const names = filmed.filter(({ kind }) => kind === "name");
    // The film has found room for its names, unless they have been enlarged or are seen from elsewhere.
    const mayMeet = scene.smallestName || view.tilt || view.swing;
    const [old, fresh] = [true, false].map((was) =>
      names.filter(({ index }) => this.shown.has(index) === was),
    );
    const kept = [...old, ...fresh].filter((name) => {
      if (!crowd.shows(name, Boolean(scene.smallestName) && view.zoom === 1)) return false;
      const mustWait = isPlaying && distance > 0 && name.opacity > FADING_IN && !this.shown.has(name.index);
      if (mayMeet && (mustWait || !crowd.hasRoomFor(name))) return false;
      if (name.isEnlarged && coverage(name) > MOST_UNDER_ENLARGED) return false;
      crowd.add(name);
      return true;
    });
    this.shown = new Set(kept.map(({ index }) => index));

    const named = new Set(kept.map(({ point }) => point));
    const unnamed = new Set(names.map(({ point }) => point).filter((point) => !named.has(point)));
    const others = filmed.filter(
      (label) =>
        label.kind !== "name" && crowd.shows(label) && !(label.kind === "guide" && unnamed.has(label.point)),
    );
    const opacity = isPlaying ? 1 - distance / NEAR_REST : 1;
    if (view.zoom <= 1 || opacity <= 0) {
      this.sides.clear();
      return [...others, ...kept];
    }
    for (const { kind, point } of filmed) if (kind === "card") named.add(point);
    return [
      ...others,
      ...kept,
      ...spareLabels(scene, crowd, named, this.sides, coverage, { inFlight, opacity }),
    ];
  }
}
