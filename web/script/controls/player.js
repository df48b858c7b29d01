// Playing, pausing, scrubbing, and going from drawing to drawing.

import { announce, byId, element, isPressed, makeToggle } from "./dom.js";

// In milliseconds. After a longer wait, as in a tab that was hidden, the film goes on where it was.
const LONGEST_STEP = 500;
const MOST_TICKS = 30;

export class Player {
  constructor(stage, loops) {
    const { film } = stage;
    Object.assign(this, { stage, film });
    const scrubber = Object.assign(byId("scrubber"), { min: film.firstFrame, max: film.lastFrame });
    scrubber.addEventListener("input", () => this.goTo(scrubber.valueAsNumber));
    scrubber.addEventListener("keydown", (event) => {
      const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!way) return;
      event.preventDefault();
      this.step(way);
    });
    byId("play").addEventListener("click", () => this.toggle());
    makeToggle(byId("loop"), loops);
    if (film.legs.length > 1) this.listChapters();
    stage.listeners.push(({ scene }) => this.showTime(scene));
  }

  advance = (time) => {
    const { stage, film } = this;
    const frame = stage.frame + (Math.min(time - (this.time ?? time), LONGEST_STEP) / 1000) * film.fps;
    this.time = time;
    const isOver = frame >= film.lastFrame;
    const loops = isPressed(byId("loop"));
    stage.seek(isOver && loops ? film.firstFrame : frame);
    if (isOver && !loops) this.setPlaying(false);
  };

  setPlaying(isPlaying) {
    const { stage, film } = this;
    if (isPlaying && stage.frame >= film.lastFrame) stage.seek(film.firstFrame);
    this.time = null;
    if (isPlaying) stage.pace.restart();
    stage.isPlaying = isPlaying;
    stage.animations[isPlaying ? "add" : "delete"](this.advance);
    stage.refresh();
    document.body.classList.toggle("playing", isPlaying);
    byId("play").setAttribute("aria-label", isPlaying ? "Pause" : "Play");
  }

  toggle() {
    this.setPlaying(!this.stage.isPlaying);
  }

  goTo(frame) {
    this.setPlaying(false);
    this.stage.seek(frame);
  }

  step(frames) {
    this.goTo(Math.round(this.stage.frame) + frames);
  }

  /** To the next drawing or the one before. A hold counts as its drawing. */
  skip(way) {
    const { leg, part } = this.stage.scene();
    const place = leg.index + part;
    const index = way > 0 ? Math.floor(place) + 1 : Math.ceil(place) - 1;
    this.goTo(this.film.rests[index] ?? way * Infinity);
    if (index in this.film.rests) announce(this.chapterName(index));
  }

  chapterName(index) {
    return this.film.names[index] || `Drawing ${index + 1}`;
  }

  listChapters() {
    const { rests, firstFrame, lastFrame } = this.film;
    const chapters = Object.assign(byId("chapters"), { hidden: false });
    rests.forEach((frame, index) => {
      const disabled = frame < firstFrame || frame > lastFrame;
      chapters.append(element("option", { disabled }, this.chapterName(index)));
      if (disabled || rests.length > MOST_TICKS) return;
      const tick = byId("ticks").appendChild(element("div", {}));
      tick.style.left = `${(100 * (frame - firstFrame)) / (lastFrame - firstFrame)}%`;
    });
    chapters.addEventListener("change", () => this.goTo(rests[chapters.selectedIndex]));
    // An open list must not change under the pointer.
    chapters.addEventListener("pointerdown", () => this.setPlaying(false));
  }

  showTime({ leg, part }) {
    const { stage, film } = this;
    const chapter = leg.index + Math.round(part);
    const seconds = ((stage.frame - film.firstFrame) / film.fps).toFixed(1);
    byId("scrubber").value = stage.frame;
    if (byId("chapters").selectedIndex !== chapter) byId("chapters").selectedIndex = chapter;
    if (byId("clock").textContent !== `${seconds} s`) byId("clock").textContent = `${seconds} s`;
    // A screen reader would read out every frame.
    if (!stage.isPlaying) {
      const where = part % 1 ? `on the way to ${this.chapterName(leg.index + 1)}` : this.chapterName(chapter);
      byId("scrubber").setAttribute("aria-valuetext", `${seconds} seconds, ${where}`);
    }
  }
}
