// The views that list: letters with their filters, persons, tags, journeys and questions.
"use strict";

/** The records that most of the letters have, with their counts.
 * @type {<T>(found: Letter[], records: T[], indexesOf: (letter: Letter) => number[]) => [T, number][]} */
function mostFrequent(found, records, indexesOf) {
  const counts = new Int32Array(records.length);
  for (const letter of found) {
    for (const index of indexesOf(letter)) counts[index]++;
  }
  const order = [...counts.keys()].filter(index => counts[index]).sort((a, b) => counts[b] - counts[a]);
  return order.slice(0, 12).map(index => [records[index], counts[index]]);
}

/** @type {(title: string, counted: [Person | Tag, number][], filterOf: (key: string) => Record<string, string>) => Child} */
const facet = (title, counted, filterOf) => section(title, counted.length > 0 && h("ul.facet", {}, counted.map(
  ([record, count]) => h("li", {}, link(filterOf(record.key), record.name), h("span.soft", {}, numbers.format(count))))));

/** The filters are `q`, the persons `with` and `and`, `tag` and `year`.
 * @type {(filters: Record<string, string>) => View} */
function lettersView(filters) {
  const terms = termsOf(filters.q || "");
  const chosen = ["with", "and"].filter(name => filters[name]).map(name => personsByKey.get(filters[name]));
  const tag = tagsByKey.get(filters.tag);
  const branch = tag ? branchOf(tag) : new Set();
  const years = (filters.year || "").split("-").map(Number);
  const [from, to] = [years[0], years[years.length - 1]];
  let inAnyYear = letters;
  for (const person of chosen) inAnyYear = inAnyYear.filter(letter => person && letter.parties.includes(person.index));
  if (filters.tag) inAnyYear = inAnyYear.filter(letter => letter.tags.some(index => branch.has(index)));
  if (terms.length) inAnyYear = inAnyYear.filter(letter => matches(foldedLetter(letter), terms));
  const found = filters.year ? inAnyYear.filter(({ year }) => year !== null && year >= from && year <= to) : inAnyYear;

  /** @type {(name: string, label: string) => Child} */
  const remover = (name, label) => filters[name] && h("a.chip.chosen", {
    href: address({ ...filters, [name]: "" }), "aria-label": _("Remove the filter %s", label),
  }, label, " ×");
  const named = terms.length ? persons.filter(person => matches(foldedPerson(person), terms)) : [];
  const others = mostFrequent(found, persons, letter => letter.parties).filter(([person]) => !chosen.includes(person));
  const title = tag ? tag.name : _("Letters");
  return {
    title: filters.q || title,
    content: [
      tag && h("p.soft", {}, joined([link({ view: "tags" }, _("Tags")), ...pathOf(tag).slice(0, -1).map(
        above => link({ ...filters, tag: above.key }, above.name))], " › ")),
      h("h1", {}, title, " ", h("small", { id: "count" }, amount(found.length, "letter"))),
      tag && [questionNotes("tags", tag.key), h("p.chips", {}, tag.children.map(index => tagLink(tags[index])))],
      h("p.chips", {}, ["with", "and"].map(name => remover(name, (personsByKey.get(filters[name]) || { name: "?" }).name)),
        remover("tag", tag ? tag.name : "?"), remover("year", filters.year),
        named.sort((a, b) => b.letters - a.letters).slice(0, 6).map(
          person => h("a.chip", { href: address({ person: person.key }) }, person.name, " ", person.years))),
      timeline(from === to ? inAnyYear : found, filters),
      h("div.columns", {},
        h("div", {}, letterList(found, filters.q) || h("p.empty", {}, letters.length
          ? _("No letter fits. Try fewer words, or a part of one.") : _("The archive has no letters yet."))),
        h("aside", {},
          chosen.length < 2 && facet(_("Persons"), others, key => ({ ...filters, [filters.with ? "and" : "with"]: key })),
          facet(_("Tags"), mostFrequent(found, tags, letter => letter.tags).filter(([one]) => one !== tag),
            key => ({ ...filters, tag: key })))),
    ],
  };
}

/** @type {(filters: Record<string, string>) => View} */
function personsView(filters) {
  const isByName = filters.order === "name";
  const sorted = [...persons].sort((a, b) => (!isByName && b.letters - a.letters)
    || collator.compare(a.lastName || a.name, b.lastName || b.name) || collator.compare(a.name, b.name));
  return {
    title: _("Persons"),
    content: [
      h("h1", {}, _("Persons"), " ", h("small", {}, numbers.format(persons.length))),
      h("p.chips", {}, [["", _("By letters")], ["name", _("By last name")]].map(([order, label]) => h("a.chip", {
        href: address({ view: "persons", order }), "aria-current": isByName === Boolean(order) && "true",
      }, label))),
      paged("ul.tiles", sorted, 120, person => [personLink(person), " ", questionMark("persons", person.key),
        h("p.soft", {}, joined([person.years, amount(person.letters, "letter")], " · "))]),
    ],
  };
}

/** @type {() => View} */
function tagsView() {
  const counts = new Int32Array(tags.length);
  const paths = tags.map(pathOf);
  for (const letter of letters) {
    for (const tag of new Set(letter.tags.flatMap(index => paths[index]))) counts[tag.index]++;
  }
  /** @type {(level: Tag[]) => Tag[]} */
  const sorted = level => level.sort((a, b) => collator.compare(a.name, b.name));
  /** Three levels; a tag's own view has those below it.
   * @type {(tag: Tag, depth: number) => Child} */
  const branch = (tag, depth) => [
    link({ tag: tag.key }, tag.name), " ", h("span.soft", {}, numbers.format(counts[tag.index])), " ",
    questionMark("tags", tag.key),
    depth < 2 && paged("ul", sorted(tag.children.map(index => tags[index])), 30, child => branch(child, depth + 1)),
  ];
  return {
    title: _("Tags"),
    content: [h("h1", {}, _("Tags")), paged("ul.tree", sorted(tags.filter(tag => tag.parent < 0)), 120, tag => branch(tag, 0))],
  };
}

/** @type {() => View} */
const journeysView = () => ({
  title: _("Journeys"),
  content: [h("h1", {}, _("Journeys")), paged("ul.tiles", journeys, 120, journey =>
    [link({ journey: journey.key }, journey.title), h("p.soft", {}, amount(journey.items.length, "stop"))])],
});

/** @type {(journey: typeof journeys[0]) => View} */
const journeyView = journey => ({
  title: journey.title,
  content: [
    h("p.soft", {}, link({ view: "journeys" }, _("Journeys"))),
    h("h1", {}, journey.title),
    paged("ol.journey", journey.items, 200, ([key, note]) => {
      const letter = lettersByKey.get(key || "");
      return [note && h("p.note", {}, note), letter && letterCard(letter)];
    }),
  ],
});

/** @type {() => View} */
const questionsView = () => ({
  title: _("Open questions"),
  content: [
    h("h1", {}, _("Open questions"), " ", h("small", {}, numbers.format(DATA.questions.length))),
    h("p.soft", {}, _("They are answered in review.xlsx, in the archive folder.")),
    paged("ul.questions", DATA.questions, 100, ([text, relation, subject, keys = []]) => {
      const view = { documents: "letter", persons: "person", tags: "tag" }[relation];
      return [view && keys.length ? link({ [view]: keys[0] }, subject) : subject, h("p", {}, text)];
    }),
  ],
});
