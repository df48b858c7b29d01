// The buttons beside the search field, and the keys.

import { byId, makeToggle } from "./dom.js";

// For one press: a factor, an angle, and pixels.
const ZOOM_STEP = Math.SQRT2;
const TURN_STEP = Math.PI / 24;
const PAN_STEP = 60;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A picture that does not move has no `player`. */
export function listenToCommands(stage, player) {
  const clicks = {
    "zoom-in": () => stage.zoom(ZOOM_STEP),
    "zoom-out": () => stage.zoom(1 / ZOOM_STEP),
    reset: () => stage.reset(),
    "full-screen": toggleFullScreen,
    help: () => byId("about").showModal(),
    close: () => byId("about").close(),
  };
  for (const [id, command] of Object.entries(clicks)) byId(id).addEventListener("click", command);
  byId("full-screen").hidden = !document.fullscreenEnabled;
  makeToggle(byId("drag-pans"), !player);

  const keys = {
    "+": clicks["zoom-in"],
    "=": clicks["zoom-in"],
    "-": clicks["zoom-out"],
    0: clicks.reset,
    f: toggleFullScreen,
    "?": clicks.help,
    "/": () => byId("search").select(),
    Escape: () => stage.follow(null),
    ...(player && {
      " ": () => player.toggle(),
      ",": () => player.step(-1),
      ".": () => player.step(1),
      l: () => byId("loop").click(),
      PageUp: () => player.skip(-1),
      PageDown: () => player.skip(1),
      Home: () => player.goTo(-Infinity),
      End: () => player.goTo(Infinity),
    }),
  };
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    const isTaken = target.closest("#search, select, dialog") || (key === " " && target.closest("button"));
    if (isTaken || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) {
      const [right, down] = ARROWS[key];
      if (event.shiftKey) stage.pan(-PAN_STEP * right, -PAN_STEP * down);
      else stage.orbit(-TURN_STEP * down, -TURN_STEP * right);
    } else if (key in keys) keys[key]();
    else return;
    event.preventDefault();
  });
}

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else if (document.fullscreenEnabled) document.documentElement.requestFullscreen();
}
