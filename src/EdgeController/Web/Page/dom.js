// Text only ever enters the page as text nodes and attribute values, so no name can become markup.

/** @typedef {Node | string | false | null} Child */

/**
 * @param {string} tag With its classes, like "p.muted".
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 */
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  if (classes.length > 0) element.className = classes.join(" ");
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children.filter((child) => child !== false && child !== null));
  return element;
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const selectById = (id) => /** @type {HTMLSelectElement} */ (byId(id));

/**
 * Changes only what differs, so that focus, a selection and a screen reader's place survive each second's update.
 * @param {string} id
 * @param {...Child} children
 */
export const show = (id, ...children) => patchChildren(byId(id), h("div", {}, ...children));

/** @param {Node} old @param {Node} fresh */
function patchChildren(old, fresh) {
  const wanted = [...fresh.childNodes];
  while (old.childNodes.length > wanted.length) old.lastChild?.remove();
  for (const [i, node] of wanted.entries()) {
    const there = old.childNodes[i];
    if (!there) old.appendChild(node);
    else if (there.nodeName !== node.nodeName) there.replaceWith(node);
    else if (there instanceof Element && node instanceof Element) patchElement(there, node);
    else if (there.nodeValue !== node.nodeValue) there.nodeValue = node.nodeValue;
  }
}

/** @param {Element} old @param {Element} fresh */
function patchElement(old, fresh) {
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  patchChildren(old, fresh);
}
