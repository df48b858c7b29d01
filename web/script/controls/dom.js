export const byId = (id) => document.getElementById(id);

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** A new element. Strings among its children are text, never markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Tells a screen reader. */
export function announce(text) {
  byId("announcement").textContent = text;
}

export const isPressed = (button) => button.getAttribute("aria-pressed") === "true";

/** Makes a button stay down, and come up again. */
export function makeToggle(button, pressed) {
  button.setAttribute("aria-pressed", pressed);
  button.addEventListener("click", () => button.setAttribute("aria-pressed", !isPressed(button)));
}
