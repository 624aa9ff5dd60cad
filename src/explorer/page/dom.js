// Making elements. The user's text goes into the page only as text nodes.

/** @typedef {Node | string | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Child[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== false));
  return made;
}

/** @param {string} id */
export function byId(id) {
  return byIdAs(id, HTMLElement);
}

/**
 * @template {HTMLElement} Type
 * @param {string} id
 * @param {new () => Type} type
 */
export function byIdAs(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${id}`);
  return found;
}

/**
 * A button that reads as part of a line.
 * @param {string} className
 * @param {() => void} action
 * @param {Child[]} children
 */
export function link(className, action, ...children) {
  const button = element("button", `link ${className}`, ...children);
  button.type = "button";
  button.addEventListener("click", action);
  return button;
}

/**
 * Replaces what is in a panel. If the focus was inside it, the panel takes it.
 * @param {HTMLElement} panel
 * @param {Child[]} children
 */
export function refill(panel, children) {
  const hadFocus = panel.contains(document.activeElement);
  panel.replaceChildren(...children.filter((child) => child !== false));
  panel.scrollTop = 0;
  if (hadFocus) panel.focus();
}

/**
 * The number in the `data-` attribute `name` of the nearest element around an event's target.
 * @param {Event} event
 * @param {string} name
 */
export function numberAt(event, name) {
  const holder = event.target instanceof Element ? event.target.closest(`[data-${name}]`) : null;
  return holder ? Number(holder.getAttribute(`data-${name}`)) : undefined;
}

/**
 * Gives `act` the keys that are pressed alone or with Shift. It returns whether it has used one.
 * @param {HTMLElement} target
 * @param {(key: string, event: KeyboardEvent) => boolean} act
 */
export function onKey(target, act) {
  target.addEventListener("keydown", (event) => {
    const isTaken = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
    if (!isTaken && act(event.key, event)) event.preventDefault();
  });
}
