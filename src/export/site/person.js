// One person: their life, their relatives, and whom they wrote to and when.
"use strict";

/** A relationship is stored from one side only.
 * @type {(person: Person) => [string, Child][]} */
function relativesOf(person) {
  /** @type {(type: string) => Person[]} */
  const theirs = type => person.relatives.filter(([own]) => own === type).map(([, index]) => persons[index]);
  /** @type {(type: string) => Person[]} */
  const others = type => persons.filter(other => other.relatives.some(([own, index]) => own === type && index === person.index));
  /** @type {(...lists: Person[][]) => Child} */
  const links = (...lists) => joined([...new Set(lists.flat())].map(personLink), ", ");
  const parents = others("PARENT_OF");
  const parentsChildren = parents.flatMap(parent => parent.relatives)
    .filter(([type, index]) => type === "PARENT_OF" && index !== person.index).map(([, index]) => persons[index]);
  return [
    [_("Parents"), links(parents)],
    [_("Married to"), links(theirs("SPOUSE_OF"), others("SPOUSE_OF"))],
    [_("Siblings"), links(theirs("SIBLING_OF"), others("SIBLING_OF"), parentsChildren)],
    [_("Children"), links(theirs("PARENT_OF"))],
    [_("Related to"), links(theirs("OTHER"), others("OTHER"))],
  ];
}

/** A row for each correspondent on one axis of years: letters to them above the line, and from them below.
 * @type {(person: Person, own: Letter[]) => Child} */
function correspondents(person, own) {
  /** @type {Map<number, [Letter[], Letter[]]>} */
  const exchanges = new Map();
  for (const letter of own) {
    const isSent = letter.senders.includes(person.index);
    for (const index of isSent ? letter.receivers : letter.senders) {
      const exchange = exchanges.get(index) || [[], []];
      exchanges.set(index, exchange);
      exchange[isSent ? 0 : 1].push(letter);
    }
  }
  const span = spanOf(own);
  const rows = [...exchanges].sort(([, a], [, b]) => b[0].length + b[1].length - a[0].length - a[1].length);
  /** @type {(some: Letter[]) => ReturnType<typeof barsOf>} */
  const bars = some => span ? barsOf(some, span, 48) : [];
  const peak = rows.reduce((most, [, both]) => Math.max(most, ...both.flatMap(bars).map(bar => bar.count)), 1);
  const axis = bars([]);
  return rows.length > 0 && [
    h("p.legend", {}, h("span.sent", {}, _("sent")), h("span.received", {}, _("received")),
      span && h("span.axis", {}, h("span", {}, String(axis[0].first)), h("span", {}, String(axis[axis.length - 1].last)))),
    paged("ul.exchanges", rows, 15, ([index, both]) => {
      const years = spanOf(both.flat().sort((a, b) => a.index - b.index));
      return [
        h("div", {}, personLink(persons[index]), h("p.soft", {}, link({ with: person.key, and: persons[index].key },
          _("%s sent, %s received", numbers.format(both[0].length), numbers.format(both[1].length))),
        years && ` · ${[...new Set(years)].join("–")}`)),
        h("div.strip", { "aria-hidden": "true" }, both.map((some, side) => h(side ? "div.received" : "div.sent", {},
          bars(some).map(({ first, count }) => h("i", {
            "--share": Math.sqrt(count / peak), title: count > 0 && `${first}: ${amount(count, "letter")}`,
          }))))),
      ];
    }),
  ];
}

/** @type {(person: Person) => View} */
function personView(person) {
  const own = letters.filter(letter => letter.senders.includes(person.index) || letter.receivers.includes(person.index));
  const mentions = letters.filter(letter => (letter.blocks || []).some(
    ([, , mentioned = []]) => mentioned.some(([key]) => key === person.key)));
  return {
    title: person.name,
    content: [
      h("p.soft", {}, link({ view: "persons" }, _("Persons"))),
      h("h1", {}, person.name, " ", h("small", {}, person.years)),
      person.isProvisional && h("p.soft", {}, _("Known only from the letters, and not yet in the register.")),
      person.notes && h("p.lead", {}, person.notes),
      questionNotes("persons", person.key),
      facts([
        [_("Maiden name"), person.maidenNames],
        [_("Also called"), joined([person.alias !== person.name && person.alias, person.otherNames], ", ")],
        [_("Born"), joined([person.birth, person.birthPlace], ", ")],
        [_("Died"), joined([person.death, person.deathPlace], ", ")],
        ...relativesOf(person),
        ...Object.entries(person.extra || {}),
      ]),
      section(_("Correspondents"), correspondents(person, own)),
      section(amount(own.length, "letter"), own.length > 0 && [timeline(own, { with: person.key }), letterList(own)]),
      section(_("Mentioned in"), paged("ol.letters.mentions", mentions, 20, letter => letterCard(letter))),
    ],
  };
}
