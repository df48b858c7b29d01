// Orbiting, panning, zooming and pointing, by mouse, pen and touch.

import { identityOf } from "../film/vertices.js";
import { byId, isPressed } from "./dom.js";

// In pixels: how near a mouse and a finger must be to a vertex, and how far a click may stray.
const MOUSE_REACH = 10;
const FINGER_REACH = 22;
const STRAYING = 5;
// The angle for a drag across the window's shorter side.
const TURN = 2.4;
// The wheel's pixels for a zoom by e. A touchpad's pinch comes as a wheel with Ctrl, in far smaller steps.
const WHEEL_PIXELS = 400;
const PINCH_PIXELS = 100;
const LINE_PIXELS = 30;

export function listenToGestures(stage) {
  const canvas = byId("picture");
  // The pointers that are down, and how far they have moved since the first went down.
  const pointers = new Map();
  let travel = 0;

  const placeOf = (event) => {
    const { left, top } = canvas.getBoundingClientRect();
    const reach = event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH;
    return { x: event.clientX - left, y: event.clientY - top, reach };
  };
  const setDragging = (isDragged) => {
    stage.isDragged = isDragged;
    canvas.classList.toggle("dragging", isDragged);
  };

  canvas.addEventListener("pointerdown", (event) => {
    travel = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, placeOf(event));
    canvas.setPointerCapture(event.pointerId);
  });

  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    if (!from) {
      stage.hover(to);
      return;
    }
    const [right, down] = [to.x - from.x, to.y - from.y];
    if (travel < STRAYING && Math.hypot(right, down) < STRAYING) return;
    travel = Infinity;
    setDragging(true);
    stage.hover(null);
    pointers.set(event.pointerId, to);
    const other = [...pointers.values()].find((own) => own !== to);
    if (other) pinch(stage, from, to, other);
    else if (isPressed(byId("drag-pans")) !== (event.shiftKey || event.buttons > 1)) stage.pan(right, down);
    else {
      const turn = -TURN / Math.min(stage.width, stage.height);
      stage.orbit(turn * down, turn * right);
    }
  });

  for (const type of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(type, (event) => {
      if (!pointers.delete(event.pointerId)) return;
      if (!pointers.size) setDragging(false);
      if (type === "pointercancel" || travel || event.button) return;
      const found = stage.vertexAt(placeOf(event));
      stage.follow(found && identityOf(found));
    });
  }
  canvas.addEventListener("pointerleave", () => stage.hover(null));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("dblclick", (event) => {
    const { x, y } = placeOf(event);
    stage.zoom(event.shiftKey ? 1 / 2 : 2, x, y);
  });

  // In a frame the page round it scrolls as ever, until the viewer has clicked in the frame.
  const isAsleep = () => window.parent !== window && !document.hasFocus();
  const showSleep = () => canvas.classList.toggle("asleep", isAsleep());
  for (const type of ["focus", "blur"]) window.addEventListener(type, showSleep);
  showSleep();

  const zoomByWheel = (event) => {
    if (isAsleep() && !event.ctrlKey) return;
    event.preventDefault();
    const { x, y } = placeOf(event);
    const pixels = event.deltaY * (event.deltaMode ? LINE_PIXELS : 1);
    const isPinch = event.ctrlKey && Math.abs(pixels) < PINCH_PIXELS / 2;
    stage.zoom(Math.exp(-pixels / (isPinch ? PINCH_PIXELS : WHEEL_PIXELS)), x, y);
  };
  canvas.addEventListener("wheel", zoomByWheel, { passive: false });
  stage.listeners.push(({ isHovered }) => canvas.classList.toggle("pointing", isHovered));
}

/** One finger has moved. What was under the middle of the two stays under it. */
function pinch(stage, from, to, other) {
  const spread = (own) => Math.max(Math.hypot(own.x - other.x, own.y - other.y), 1);
  stage.zoom(spread(to) / spread(from), (from.x + other.x) / 2, (from.y + other.y) / 2);
  stage.pan((to.x - from.x) / 2, (to.y - from.y) / 2);
}
