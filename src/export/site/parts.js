// What several views show: a timeline, a list of letters, open questions.
"use strict";

/** @type {(person: Person) => HTMLElement} */
const personLink = person => link({ person: person.key }, person.name);

/** @type {(tag: Tag) => HTMLElement} */
const tagLink = tag => h("a.chip", { href: address({ tag: tag.key }) }, tag.name);

/** @type {(relation: string, key: string) => Child} */
const questionMark = (relation, key) => questionsOf(relation, key).length > 0 && h("span.flag", {}, _("open question"));

/** @type {(relation: string, key: string) => Child} */
const questionNotes = (relation, key) =>
  questionsOf(relation, key).map(text => h("p.question", {}, h("b", {}, _("Open question")), " ", text));

/** The first and the last year of letters that are in order; null if none is dated.
 * @type {(found: Letter[]) => [number, number] | null} */
function spanOf(found) {
  let [first, last] = [0, found.length - 1];
  while (first <= last && found[first].year === null) first++;
  while (first < last && found[last].year === null) last--;
  return first <= last ? [Number(found[first].year), Number(found[last].year)] : null;
}

/** Counts letters into at most `most` bars, of one year or a round number of them.
 * @type {(found: Letter[], span: [number, number], most: number) => {first: number, last: number, count: number}[]} */
function barsOf(found, [from, to], most) {
  const step = [1, 2, 5, 10, 20, 50, 100].find(size => (to - from) / size < most - 1) || 1000;
  const origin = Math.floor(from / step) * step;
  const bars = Array.from({ length: Math.floor((to - origin) / step) + 1 },
    (_bar, n) => ({ first: origin + n * step, last: origin + (n + 1) * step - 1, count: 0 }));
  for (const { year } of found) {
    if (year !== null) bars[Math.floor((year - origin) / step)].count++;
  }
  return bars;
}

/** The timeline is one stop for the tab key; the arrows move within it.
 * @type {(event: KeyboardEvent) => void} */
function moveAlongBars(event) {
  const bars = [.../** @type {HTMLElement} */ (event.currentTarget).querySelectorAll("a")];
  const at = bars.findIndex(bar => bar === event.target);
  const next = bars[Number({ ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: bars.length - 1 }[event.key])];
  if (!next) return;
  event.preventDefault();
  bars.forEach(bar => { bar.tabIndex = bar === next ? 0 : -1; });
  next.focus();
}

/** Each bar leads to the list that `filters` give, in its years.
 * @type {(found: Letter[], filters: Record<string, string>) => Child} */
function timeline(found, filters) {
  const span = spanOf(found);
  if (!span || (span[0] === span[1] && !filters.year)) return null;
  const bars = barsOf(found, span, innerWidth < 700 ? 24 : 64);
  const peak = Math.max(...bars.map(bar => bar.count));
  const labelled = Math.ceil(bars.length / (innerWidth < 700 ? 4 : 9));
  const chart = h("nav.timeline", { "aria-label": _("Letters by year") }, bars.map(({ first, last, count }, n) => {
    const years = first === last ? String(first) : `${first}-${last}`;
    const label = `${years}: ${amount(count, "letter")}`;
    const isChosen = years === filters.year;
    return h("div", { "data-year": n % labelled === 0 && first }, count > 0 && h("a", {
      href: address({ ...filters, year: isChosen ? "" : years }), title: label, "aria-label": label,
      "aria-current": isChosen && "true", tabindex: -1, "--share": count / peak,
    }));
  }));
  /** @type {HTMLElement} */ (chart.querySelector("[aria-current]") || chart.querySelector("a")).tabIndex = 0;
  chart.addEventListener("keydown", moveAlongBars);
  return chart;
}

/** @type {(letter: Letter, query?: string) => HTMLElement} */
function letterCard(letter, query = "") {
  const terms = termsOf(query);
  const heading = headingOf(letter);
  const about = [letter.title !== heading && letter.title, letter.summary].filter(Boolean).join(" — ");
  const quotation = terms.length > 0 && excerpt(transcriptionOf(letter), terms);
  return h("article.card", {},
    h("span.when", {}, dateOf(letter)),
    h("div", {},
      h("h3", {}, link({ letter: letter.key, q: query }, marked(heading, terms)), " ", questionMark("documents", letter.key)),
      about && h("p", {}, marked((about.length > 240 && excerpt(about, terms)) || shortened(about, 240), terms)),
      quotation && h("blockquote", {}, marked(quotation, terms)),
      h("p.soft", {}, joined([
        letter.place && marked(letter.place, terms), letter.mark !== heading && letter.mark && marked(letter.mark, terms),
        letter.scans.length > 0 && amount(letter.scans.length, "scan"), Boolean(letter.blocks) && _("transcribed"),
      ], " · "))));
}

/** @type {(found: Letter[], query?: string) => Child} */
const letterList = (found, query) => paged("ol.letters", found, 40, letter => letterCard(letter, query));
