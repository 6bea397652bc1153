// Elements and words. Whatever comes from the archive goes into the page as text, and only by h().
"use strict";

const messages = new Map(Object.entries(DATA.messages));
const language = document.documentElement.lang === "en" ? "en-GB" : document.documentElement.lang;
const numbers = new Intl.NumberFormat(language);
const collator = new Intl.Collator(language, { numeric: true });

/** A message, translated, with a value for each %s.
 * @type {(message: string, ...values: (string | number)[]) => string} */
const _ = (message, ...values) => (messages.get(message) || message).replace(/%s/g, () => String(values.shift()));

/** @type {(count: number, noun: string) => string} */
const amount = (count, noun) => `${numbers.format(count)} ${_(count === 1 ? noun : `${noun}s`)}`;

/** @type {(parent: Element, child: Child) => void} */
function append(parent, child) {
  if (Array.isArray(child)) child.forEach(one => append(parent, one));
  else if (child) parent.append(child);
}

/** Makes an element, as h("p.soft", {}, "text"). A style is set as properties, which the page's policy allows.
 * @type {(name: string, attributes: Record<string, string | number | false>, ...children: Child[]) => HTMLElement} */
function h(name, attributes, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("--")) element.style.setProperty(key, String(value));
    else if (value !== false) element.setAttribute(key, String(value));
  }
  append(element, children);
  return element;
}

/** @type {(parts: Child[], separator: string) => Child[]} */
const joined = (parts, separator) => parts.filter(Boolean).map((part, n) => [n > 0 && separator, part]);

/** The address of a view. Empty parts are left out.
 * @type {(parts: Record<string, string>) => string} */
const address = parts => "#" + new URLSearchParams(Object.entries(parts).filter(part => part[1]));

/** @type {(parts: Record<string, string>, ...children: Child[]) => HTMLElement} */
const link = (parts, ...children) => h("a", { href: address(parts) }, children);

/** @type {(title: string, content: Child) => Child} */
const section = (title, content) =>
  (Array.isArray(content) ? content.length > 0 : Boolean(content)) && h("section", {}, h("h2", {}, title), content);

/** A list of labels and values, less the empty ones.
 * @type {(pairs: [string, Child][]) => HTMLElement} */
const facts = pairs => h("dl", {}, pairs
  .filter(([, value]) => Array.isArray(value) ? value.length : value)
  .map(([label, value]) => [h("dt", {}, label), h("dd", {}, value)]));

/** How far each list was unfolded, so that going back finds it so.
 * @type {Map<string, number>} */
const unfolded = new Map();

/** A list that shows `step` items at a time.
 * @template T
 * @param {string} name
 * @param {T[]} items
 * @param {number} step
 * @param {(item: T) => Child} render
 * @returns {Child} */
function paged(name, items, step, render) {
  const list = h(name, {});
  const more = h("button.more", { type: "button" });
  const place = name + location.hash;
  /** @type {(count: number) => void} */
  const showUpTo = count => {
    append(list, items.slice(list.children.length, count).map(item => h("li", {}, render(item))));
    more.textContent = _("Show more (%s left)", numbers.format(items.length - list.children.length));
    more.hidden = count >= items.length;
  };
  more.addEventListener("click", () => {
    const before = list.children.length;
    unfolded.set(place, before + 4 * step);
    showUpTo(before + 4 * step);
    const first = list.children[before].querySelector("a");
    if (first) first.focus({ preventScroll: true });
  });
  showUpTo(unfolded.get(place) || step);
  return items.length > 0 && [list, more];
}
