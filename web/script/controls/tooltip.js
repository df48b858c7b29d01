// The box that names the chosen vertex, and gives its data and its ancestors.

import { clamp, mix } from "../film/tracks.js";
import { ancestorsOf, nameOf, pathToRoot, pointOf } from "../film/vertices.js";
import { byId, element } from "./dom.js";

// In pixels: from the vertex, and from the window's edges.
const TOOLTIP_GAP = 14;
const TOOLTIP_RIM = 4;
// To hide the vertex or its label is as bad as to hide this many pixels of its path.
const OWN_WORTH = 1000;
const PATH_PARTS = [0.1, 0.3, 0.5, 0.7, 0.9];
const MOST_ANCESTORS = 5;
const SUPPORT_VALUE = /^\d*[./][\d./]+$/;

export function showTooltip(stage) {
  const tooltip = byId("tooltip");
  let [shown, corner] = [null, 0];
  stage.listeners.push(({ scene, chosen }) => {
    const [x, y] = chosen ? scene.seen.subarray(3 * pointOf(chosen)) : [];
    // A name may be in view when its vertex is not.
    tooltip.hidden = !chosen || !(stage.isInside(x, y) || stage.pointer);
    if (tooltip.hidden) return;
    const isNew = chosen.end !== shown?.end || chosen.vertex !== shown.vertex;
    if (isNew) tooltip.replaceChildren(...contents(chosen));
    shown = chosen;
    const labels = stage.painter.labels.filter(({ point }) => point === pointOf(chosen));
    const gap = TOOLTIP_GAP + (labels.find(({ kind }) => kind === "card")?.halfHeight ?? 0);
    const { offsetWidth: width, offsetHeight: height } = tooltip;
    const within = (place, room) => Math.round(clamp(place, TOOLTIP_RIM, room - TOOLTIP_RIM));
    const corners = [y + gap, y - gap - height].flatMap((top) =>
      [x + TOOLTIP_GAP, x - TOOLTIP_GAP - width].map((left) => [
        within(left, stage.width - width),
        within(top, stage.height - height),
      ]),
    );
    // It takes the corner in which it hides least of the lit path, and does not jump while the film plays.
    if (isNew || !stage.isPlaying) {
      const spots = [{ x, y, worth: OWN_WORTH }, ...labels, ...spotsOnPath(scene, chosen)];
      const costs = corners.map(([left, top]) =>
        spots
          .filter((spot) => left < spot.x && spot.x < left + width && top < spot.y && spot.y < top + height)
          .reduce((sum, { worth }) => sum + (worth ?? OWN_WORTH), 0),
      );
      corner = costs.indexOf(Math.min(...costs));
    }
    tooltip.style.translate = `${corners[corner][0]}px ${corners[corner][1]}px`;
  });
}

/** Some pixels along the path to the root, each worth its part of the path's length. */
function spotsOnPath({ clip, seen }, found) {
  return [...pathToRoot(clip, found).segments].flatMap((segment) => {
    const [from, to] = [0, 1].map((side) => seen.subarray(3 * clip.segments[2 * segment + side]));
    const worth = Math.hypot(to[0] - from[0], to[1] - from[1]) / PATH_PARTS.length;
    return PATH_PARTS.map((part) => ({ x: mix(from[0], to[0], part), y: mix(from[1], to[1], part), worth }));
  });
}

/** All that the tooltip says, for a screen reader. */
export function describeVertex(found) {
  const rows = factsOf(found).map(([field, value]) => `${field}: ${value}`);
  return [titleOf(found), ...rows, lineageOf(found)].filter(Boolean).join(". ");
}

function contents(found) {
  const rows = factsOf(found).flatMap(([field, value]) => [
    element("dt", {}, field),
    element("dd", { dir: "auto" }, value),
  ]);
  return [
    element("strong", { dir: "auto" }, titleOf(found)),
    element("dl", {}, ...rows),
    element("div", { className: "lineage" }, lineageOf(found)),
  ];
}

function titleOf(found) {
  const { end, vertex } = found;
  if (nameOf(found)) return nameOf(found);
  if (end.parents[vertex] < 0) return "The root";
  const children = end.parents.filter((parent) => parent === vertex).length;
  return children ? `A vertex with ${children} ${children > 1 ? "children" : "child"}` : "A leaf";
}

function factsOf(found) {
  const { end, vertex } = found;
  const fields = [["change", end.marks], ["id", end.ids], ...end.fields];
  const facts = fields.map(([field, values]) => [field, values[vertex]]);
  return facts.filter(([, value]) => value && value !== nameOf(found));
}

function lineageOf(found) {
  const names = ancestorsOf(found)
    .map(({ end, vertex }) => end.texts[vertex].split("\n")[0])
    .filter((name) => name && !SUPPORT_VALUE.test(name));
  if (names.length > MOST_ANCESTORS) names.splice(1, names.length - MOST_ANCESTORS + 1, "…");
  return names.length ? `under ${names.join(" › ")}` : "";
}
