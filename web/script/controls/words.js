// The title, the trees' names, the captions and the legend, as text that wraps to fit the window.

import { clamp } from "../film/tracks.js";
import { byId, element } from "./dom.js";

// The part of a leg in which one line gives way to the next.
const LINE_FADE = 0.08;

export function showWords(stage) {
  const { title, names, captions, legends } = stage.film;
  const [nameTurns, captionTurns] = [new Turns(names), new Turns(captions)];
  byId("heading").append(
    ...(title ? [element("h1", { dir: "auto" }, veiled(title))] : []),
    nameTurns.element,
  );
  const entries = legends.flatMap(legendEntries);
  const legend = element("div", { className: "legend veiled" }, ...entries);
  byId("footing").append(captionTurns.element, ...(entries.length ? [legend] : []));

  stage.listeners.push(({ scene: { leg, part } }) => {
    // A tree's name changes in the middle of a leg, and a leg's caption at its start.
    nameTurns.show(names[leg.index], names[leg.index + 1], (part - 0.5) / LINE_FADE);
    captionTurns.show(captions[Math.max(leg.index - 1, 0)], captions[leg.index], part / LINE_FADE - 1);
  });
}

/** Lines of which one shows at a time. */
class Turns {
  constructor(texts) {
    const distinct = [...new Set(texts)].filter(Boolean);
    this.lines = new Map(distinct.map((text) => [text, element("div", { dir: "auto" }, veiled(text))]));
    this.element = element("div", { className: "turns" }, ...this.lines.values());
  }

  /** As `phase` goes from -1 to 1, one text fades out and the next in. */
  show(before, after, phase) {
    const shown = phase < 0 ? before : after;
    for (const [text, { style }] of this.lines) style.visibility = text === shown ? "visible" : "hidden";
    this.element.style.opacity = before === after ? 1 : clamp(Math.abs(phase), 0, 1);
  }
}

function veiled(text) {
  return element("span", { className: "veiled" }, text);
}

function legendEntries({ title, texts, colors, isRamp, sizes }) {
  const swatch = (className, style) => {
    const made = element("span", { className });
    Object.assign(made.style, style);
    return made;
  };
  const heading = title ? [element("strong", {}, title)] : [];
  if (isRamp) {
    const ramp = swatch("swatch ramp", { background: `linear-gradient(to right, ${colors})` });
    return [...heading, element("span", {}, texts[0], ramp, texts[1])];
  }
  const entry = (text, at) =>
    element("span", {}, swatch("swatch", { background: colors[at], scale: sizes[at] ?? 1 }), text);
  return [...heading, ...texts.map(entry)];
}
