// The box that names the chosen vertex, and gives its data and its ancestors.

import { clamp } from "../film/tracks.js";
import { ancestorsOf, nameOf, pointOf } from "../film/vertices.js";
import { byId, element } from "./dom.js";

// In pixels: from the vertex, and from the window's edges.
const TOOLTIP_GAP = 14;
const TOOLTIP_RIM = 4;
const MOST_ANCESTORS = 5;
const SUPPORT_VALUE = /^\d*[./][\d./]+$/;

export function showTooltip(stage) {
  const tooltip = byId("tooltip");
  let shown = null;
  stage.listeners.push(({ scene, chosen }) => {
    const [x, y] = chosen ? scene.seen.subarray(3 * pointOf(chosen)) : [];
    // A name may be in view when its vertex is not.
    tooltip.hidden = !chosen || !(stage.isInside(x, y) || stage.pointer);
    if (tooltip.hidden) return;
    if (chosen.end !== shown?.end || chosen.vertex !== shown.vertex)
      tooltip.replaceChildren(...contents(chosen));
    shown = chosen;
    const card = stage.painter.labels.find(({ kind, point }) => kind === "card" && point === pointOf(chosen));
    const { offsetWidth: width, offsetHeight: height } = tooltip;
    const gap = card ? card.halfHeight + TOOLTIP_RIM : TOOLTIP_GAP;
    const left = x + TOOLTIP_GAP + width < stage.width ? x + TOOLTIP_GAP : x - TOOLTIP_GAP - width;
    const top = y + gap + height < stage.height ? y + gap : y - gap - height;
    const within = (place, room) => Math.round(clamp(place, TOOLTIP_RIM, room - TOOLTIP_RIM));
    tooltip.style.translate = `${within(left, stage.width - width)}px ${within(top, stage.height - height)}px`;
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
