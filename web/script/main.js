// Opens the film, and joins the picture to its controls.

import { listenToCommands } from "./controls/commands.js";
import { byId, prefersStillness } from "./controls/dom.js";
import { listenToGestures } from "./controls/gestures.js";
import { Player } from "./controls/player.js";
import { Search } from "./controls/search.js";
import { showTooltip } from "./controls/tooltip.js";
import { showWords } from "./controls/words.js";
import { unarchive } from "./film/archive.js";
import { openFilm } from "./film/film.js";
import { Stage } from "./stage.js";

// The film starts when this much of it is in view, and not while it is far down a page.
const IN_VIEW = 0.5;

async function start() {
  byId("message").hidden = true;
  const film = openFilm(await unarchive(byId("film").textContent));
  if (film.font) document.fonts.add(new FontFace("Own font", film.font.buffer, { weight: "100 900" }));
  const wishes = new URLSearchParams(location.hash.slice(1));
  const isStill = film.firstFrame === film.lastFrame;
  document.body.classList.toggle("still", isStill);
  byId("picture").setAttribute("aria-label", describeFilm(film, isStill));

  const stage = new Stage(film, byId("picture"));
  showWords(stage);
  await keepFitted(stage);
  const player = isStill ? null : new Player(stage, wishes.has("loop"));
  const search = new Search(stage, player);
  showTooltip(stage);
  listenToGestures(stage);
  listenToCommands(stage, player);
  stage.listeners.push(() => byId("stage").removeAttribute("aria-busy"));

  if (wishes.has("t")) stage.seek(film.firstFrame + (Number(wishes.get("t")) || 0) * film.fps);
  if (wishes.has("find")) search.find(wishes.get("find"));
  if (player && !wishes.has("t") && !wishes.has("find") && !prefersStillness()) playWhenSeen(stage, player);
}

/** Resolves once the stage has a size, which in a hidden slide may be never. */
function keepFitted(stage) {
  return new Promise((resolve) => {
    const fit = () => {
      const [whole, heading, footing] = ["stage", "heading", "footing"].map((id) =>
        byId(id).getBoundingClientRect(),
      );
      if (whole.width < 1 || whole.height < 1) return;
      const top = heading.height ? heading.bottom - whole.top : 0;
      stage.resize(whole.width, whole.height, top, footing.height ? footing.top - whole.top : whole.height);
      resolve();
    };
    const observer = new ResizeObserver(fit);
    for (const id of ["stage", "heading", "footing"]) observer.observe(byId(id));
  });
}

function playWhenSeen(stage, player) {
  const play = (entries) => {
    if (!entries.some(({ intersectionRatio }) => intersectionRatio >= IN_VIEW)) return;
    observer.disconnect();
    if (stage.frame === stage.film.firstFrame) player.setPlaying(true);
  };
  const observer = new IntersectionObserver(play, { threshold: IN_VIEW });
  observer.observe(byId("stage"));
}

function describeFilm({ title, legs }, isStill) {
  const tree = `${title ? `${title}: a` : "A"} tree of ${legs[0].ends[0].points.length} vertices`;
  return isStill ? tree : `${tree}, which moves through ${legs.length + 1} drawings`;
}

start().catch((error) => {
  const textContent = `This page cannot play here (${error.message}). It needs a browser from 2023 or later.`;
  Object.assign(byId("message"), { hidden: false, textContent });
  throw error;
});
