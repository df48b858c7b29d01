// The search field, its list of matches, and going to one.

import { findVertices } from "../film/finding.js";
import { clamp, mix, smoothstep } from "../film/tracks.js";
import { identityOf, nameOf, pointOf, vertexWith } from "../film/vertices.js";
import { filmLabels, LARGE_ENOUGH } from "../labels/filmed.js";
import { MOST_ZOOM } from "../stage.js";
import { announce, byId, element, prefersStillness } from "./dom.js";
import { describeVertex } from "./tooltip.js";

const MOST_MATCHES = 50;
// A vertex that is found is shown with this many of the nearest others at least so many pixels off.
const NEIGHBORS = 2;
const NEIGHBOR_PIXELS = 16;
// For less zoom than this, the view of the whole tree is not given up.
const WORTH_ZOOMING = 1.5;
const GLIDE_MILLISECONDS = 600;

export class Search {
  matches = [];
  active = 0;

  constructor(stage, player) {
    const [field, list] = [byId("search"), byId("matches")];
    Object.assign(this, { stage, player, field, list });
    field.addEventListener("input", () => {
      if (!field.value) stage.follow(null);
      this.open();
    });
    field.addEventListener("click", () => this.open());
    field.addEventListener("blur", () => this.close());
    field.addEventListener("keydown", (event) => this.press(event));
    // The field keeps the focus.
    list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** Goes to the best match at once. */
  find(query) {
    this.field.value = query;
    const [best] = findVertices(this.stage.film, this.stage.scene(), query);
    if (best) this.goTo(best, 0);
  }

  open() {
    const { stage, field, list } = this;
    const found = findVertices(stage.film, stage.scene(), field.value);
    this.matches = found.slice(0, MOST_MATCHES);
    const count = `${found.length || "No"} ${found.length === 1 ? "match" : "matches"}`;
    const options = this.matches.map((match, at) => this.option(match, at));
    const remark = element("div", { ariaHidden: "true" }, element("small", {}, count));
    list.replaceChildren(...options, ...(found.length === options.length && found.length ? [] : [remark]));
    this.setOpen(Boolean(field.value.trim()));
    this.activate(0);
    announce(list.hidden ? "" : count);
  }

  close() {
    this.setOpen(false);
    this.field.removeAttribute("aria-activedescendant");
  }

  setOpen(isOpen) {
    this.list.hidden = !isOpen;
    this.field.setAttribute("aria-expanded", isOpen);
  }

  /** Beside the name stands what matched, if that is something else, or else the parent. */
  option(match, at) {
    const { end, vertex, text } = match;
    const remark = text === nameOf(match) ? (end.texts[end.parents[vertex]] ?? "") : text;
    const option = element(
      "div",
      { id: `match-${at}` },
      element("bdi", {}, nameOf(match)),
      element("small", {}, remark),
    );
    option.setAttribute("role", "option");
    option.addEventListener("click", () => this.choose(match));
    return option;
  }

  activate(active) {
    this.active = active;
    this.matches.forEach((_, at) => {
      this.list.children[at].setAttribute("aria-selected", at === active);
    });
    if (!this.matches.length) this.field.removeAttribute("aria-activedescendant");
    else this.field.setAttribute("aria-activedescendant", `match-${active}`);
    this.list.children[active].scrollIntoView({ block: "nearest" });
  }

  press(event) {
    const { key } = event;
    const count = this.matches.length;
    if (event.isComposing || !["ArrowDown", "ArrowUp", "Enter", "Escape"].includes(key)) return;
    event.preventDefault();
    if (key === "Escape") byId("picture").focus();
    else if (this.list.hidden) this.open();
    else if (count && key === "Enter") this.choose(this.matches[this.active]);
    else if (count) this.activate((this.active + (key === "ArrowUp" ? count - 1 : 1)) % count);
  }

  choose(match) {
    // This also puts a phone's keyboard away.
    byId("picture").focus();
    this.goTo(match, prefersStillness() ? 0 : GLIDE_MILLISECONDS);
  }

  /** Follows a vertex, in a drawing that has it under that name, and zooms in if it is in a crowd. */
  goTo(match, milliseconds) {
    const { stage, player } = this;
    const present = vertexWith(stage.scene(), "identities", identityOf(match));
    stage.follow(null);
    player?.goTo(present && nameOf(present) === nameOf(match) ? stage.frame : match.frame);
    stage.follow(identityOf(match));
    stage.hover(null);
    announce(describeVertex(match));
    const from = stage.placeOfFollowed();
    if (!from) return;
    const [first, last] = [stage.view.zoom, clamp(stage.view.zoom * neededZoom(stage), 1, MOST_ZOOM)];
    if (last < WORTH_ZOOMING && stage.isInside(...from)) return;

    let start = null;
    stage.animations.delete(this.glide);
    this.glide = (time) => {
      start ??= time;
      const part = milliseconds ? smoothstep((time - start) / milliseconds) : 1;
      stage.zoom((first * (last / first) ** part) / stage.view.zoom);
      const place = stage.placeOfFollowed();
      if (place)
        stage.pan(
          mix(from[0], stage.width / 2, part) - place[0],
          mix(from[1], stage.height / 2, part) - place[1],
        );
      if (!place || part === 1) stage.animations.delete(this.glide);
    };
    stage.animations.add(this.glide);
  }
}

/** The further zoom at which the followed vertex stands apart, or its card can be read. */
function neededZoom(stage) {
  const scene = stage.scene();
  const { seen } = scene;
  const found = vertexWith(scene, "identities", stage.followed);
  const own = pointOf(found);
  const card = filmLabels(scene).find(({ kind, point }) => kind === "card" && point === own);
  if (card) return Math.max(LARGE_ENOUGH / card.size, 1);
  const distanceTo = (point) =>
    Math.hypot(seen[3 * point] - seen[3 * own], seen[3 * point + 1] - seen[3 * own + 1]);
  const distances = Float64Array.from(found.end.points, distanceTo).sort();
  return Math.max(NEIGHBOR_PIXELS / (distances[NEIGHBORS] || Infinity), 1);
}
