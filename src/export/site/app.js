// The page's frame, and which view an address means.
"use strict";

const title = document.title;
const main = h("main", { tabindex: -1 });
const announcer = h("p.unseen", { role: "status" });
const field = /** @type {HTMLInputElement} */ (h("input", {
  type: "search", placeholder: _("Search names, places and words"), "aria-label": _("Search"), autocomplete: "off",
}));

/** @type {[string, string, number, (filters: Record<string, string>) => View][]} */
const listViews = [
  ["", _("Letters"), 1, lettersView],
  ["persons", _("Persons"), persons.length, personsView],
  ["tags", _("Tags"), tags.length, tagsView],
  ["journeys", _("Journeys"), journeys.length, journeysView],
  ["questions", _("Questions"), DATA.questions.length, questionsView],
];
const menu = h("nav", {}, listViews.map(([view, label, count]) => count > 0 && link({ view }, label)));

/** @type {() => Record<string, string>} */
const currentParts = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** @type {(parts: Record<string, string>) => boolean} */
const isSearch = parts => !(parts.letter || parts.person || parts.journey || parts.view);

/** @type {(parts: Record<string, string>) => View | undefined} */
function viewOf(parts) {
  const letter = lettersByKey.get(parts.letter);
  const person = personsByKey.get(parts.person);
  const journey = journeysByKey.get(parts.journey);
  if (letter) return letterView(letter, parts.q || "");
  if (person) return personView(person);
  if (journey) return journeyView(journey);
  const list = listViews.find(([name]) => name ? name === parts.view : isSearch(parts));
  return list && list[3](parts);
}

function show() {
  const parts = currentParts();
  const view = viewOf(parts)
    || { title: _("Not found"), content: [h("h1", {}, _("Not found")), h("p", {}, _("It may have been renamed, merged or deleted."))] };
  main.replaceChildren();
  append(main, view.content);
  document.title = `${view.title} – ${title}`;
  if (document.activeElement !== field || isSearch(parts)) field.value = parts.q || "";
  announcer.textContent = (main.querySelector("#count") || {}).textContent || "";
  for (const item of menu.children) {
    const isCurrent = item.getAttribute("href") === address({ view: parts.view }) && Boolean(parts.view || isSearch(parts));
    item.setAttribute("aria-current", isCurrent ? "page" : "false");
  }
}

/** Works ahead in the pauses between events, so that the first search is as quick as the next: folds the
 * letters, then searches once unseen, since the browser compiles only what it has run.
 * @type {(from: number) => void} */
function prepareSearch(from) {
  if (from === letters.length) {
    lettersView({ q: "e" });
    document.body.classList.add("prepared");
    return;
  }
  const until = performance.now() + 20;
  while (from < letters.length && performance.now() < until) foldedLetter(letters[from++]);
  setTimeout(prepareSearch, 0, from);
}

/** Called by texts.js.
 * @param {{blocks: BlockRow[]}} texts */
function receiveTexts({ blocks }) {
  for (const block of blocks) {
    const letter = lettersByKey.get(block[0]);
    if (!letter) continue;
    letter.blocks = letter.blocks || [];
    letter.blocks.push(block);
    letter.folded = "";
  }
  if (blocks.length) show();
  prepareSearch(0);
}

// One entry in the history for a search, and not one for each letter typed.
field.addEventListener("input", () => {
  const parts = currentParts();
  const target = address({ ...(isSearch(parts) ? parts : {}), q: field.value });
  history[isSearch(parts) && parts.q ? "replaceState" : "pushState"]("seen", "", target);
  show();
});

field.addEventListener("keydown", event => {
  const first = main.querySelector("h3 a");
  if (event.key === "Enter" && first instanceof HTMLElement) first.focus();
});

addEventListener("keydown", event => {
  if (event.key !== "/" || document.activeElement === field) return;
  event.preventDefault();
  field.select();
  field.focus();
});

// Going back, the browser knows where the page was scrolled to.
addEventListener("hashchange", () => {
  show();
  main.focus({ preventScroll: true });
  if (!history.state) scrollTo(0, 0);
  history.replaceState("seen", "");
});

history.replaceState("seen", "");
document.body.append(h("header", {}, h("a.name", { href: "#" }, title), field, menu), main, announcer);
show();
document.head.append(h("script", { src: "texts.js" }));
