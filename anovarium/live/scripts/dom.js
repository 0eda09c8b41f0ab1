/** Finding and making elements. Text always goes in as text, and never as markup. */

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no ${id}.`);
  return found;
}

/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {string} selector @param {ParentNode} [within] */
export const all = (selector, within = document) =>
  /** @type {HTMLInputElement[]} */ ([...within.querySelectorAll(selector)]);

/** @template {Element} E @param {E} element @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
export const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Change an element's text only if it differs, so that a screen reader does not say it again.
 * @param {Element} element @param {string} text */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export const stillness = matchMedia("(prefers-reduced-motion: reduce)");

/** Slide an element into its place. @param {Element} element @param {string} from a CSS translation */
export function slide(element, from) {
  if (stillness.matches) return;
  element.animate({ translate: [from, "0 0"] }, { duration: 140, easing: "ease-out" });
}

/** Bring an element into view, and give it the focus. @param {HTMLElement} element */
export function visit(element) {
  element.focus({ preventScroll: true });
  element.scrollIntoView({ behavior: stillness.matches ? "auto" : "smooth", block: "start" });
}
