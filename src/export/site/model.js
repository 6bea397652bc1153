// The archive as objects.
"use strict";

/** @param {PersonRow} row @param {number} index */
function readPerson(row, index) {
  const [key, name, lastName = "", alias = "", maidenNames = "", otherNames = "", isProvisional = false, birth = "",
    birthPlace = "", death = "", deathPlace = "", born, died, notes = "", extra, relatives = []] = row;
  const years = born || died ? `${born || ""}–${died || ""}` : "";
  return {
    index, key, name, lastName, alias, maidenNames, otherNames, isProvisional, birth, birthPlace, death, deathPlace,
    years, notes, extra, relatives, letters: 0, folded: "",
  };
}

/** @param {TagRow} row @param {number} index */
function readTag([key, name = "", parent = -1], index) {
  return { index, key, name, parent, children: /** @type {number[]} */ ([]), folded: "" };
}

/** A letter's `parties` are whoever wrote or got it, once each.
 * @param {LetterRow} row @param {number} index */
function readLetter(row, index) {
  const [senders, receivers] = [row[15], row[16] || []];
  return {
    index, key: row[0], mark: row[1] ? row[0] : "", title: row[2], senderText: row[3], receiverText: row[4],
    dateText: row[5], start: row[6], end: row[7], precision: row[8], year: row[9], place: row[10], summary: row[11],
    box: row[12], folder: row[13], extra: row[14], senders, receivers, tags: row[17] || [], scans: row[18] || [],
    parties: senders.concat(receivers.filter(person => !senders.includes(person))),
    blocks: /** @type {BlockRow[] | null} */ (null), folded: "",
  };
}

/** @type {<T extends {key: string}>(records: T[]) => Map<string, T>} */
const byKey = records => new Map(records.map(record => [record.key, record]));

const persons = DATA.persons.map(readPerson);
const tags = DATA.tags.map(readTag);
const letters = DATA.letters.map(readLetter);
const journeys = DATA.journeys.map(([key, title, items = []]) => ({ key, title: title || key, items }));
const personsByKey = byKey(persons);
const tagsByKey = byKey(tags);
const lettersByKey = byKey(letters);
const journeysByKey = byKey(journeys);

for (const tag of tags) {
  if (tag.parent >= 0) tags[tag.parent].children.push(tag.index);
}

for (const letter of letters) {
  for (const index of letter.parties) persons[index].letters++;
}

/** By the relation and the key of a record.
 * @type {Map<string, string[]>} */
const questionsAt = new Map();
for (const [text, relation, , keys = []] of DATA.questions) {
  for (const key of keys) questionsAt.set(`${relation} ${key}`, [...questionsOf(relation, key), text]);
}

/** @param {string} relation @param {string} key @returns {string[]} */
function questionsOf(relation, key) {
  return questionsAt.get(`${relation} ${key}`) || [];
}

/** A tag and all below it. An edit by hand may have made a cycle.
 * @type {(tag: Tag) => Set<number>} */
function branchOf(tag) {
  const branch = new Set([tag.index]);
  for (const index of branch) tags[index].children.forEach(child => branch.add(child));
  return branch;
}

/** A tag and all above it, from the top.
 * @type {(tag: Tag) => Tag[]} */
function pathOf(tag) {
  const path = [tag];
  while (path[0].parent >= 0 && !path.includes(tags[path[0].parent])) path.unshift(tags[path[0].parent]);
  return path;
}

/** @type {Record<string, Intl.DateTimeFormat>} */
const dateFormats = {
  DAY: new Intl.DateTimeFormat(language, { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" }),
  MONTH: new Intl.DateTimeFormat(language, { month: "long", year: "numeric", timeZone: "UTC" }),
};

/** A day or a month in one form throughout, and any other date as it was written.
 * @type {(letter: Letter) => string} */
function dateOf(letter) {
  const day = new Date(letter.start + "T12:00Z");
  if (dateFormats[letter.precision] && !isNaN(day.getTime())) return dateFormats[letter.precision].format(day);
  return letter.dateText || [letter.start, letter.end].filter(Boolean).join(" – ") || _("undated");
}

/** @type {(indexes: number[], written: string) => string} */
const namesOf = (indexes, written) =>
  indexes.map(index => persons[index].name).join(", ") || written.replace(/\s*\|\s*/g, ", ");

/** @type {(letter: Letter) => string} */
function headingOf(letter) {
  const from = namesOf(letter.senders, letter.senderText);
  const to = namesOf(letter.receivers, letter.receiverText);
  if (from && to) return _("%s to %s", from, to);
  return letter.title || (from && _("From %s", from)) || (to && _("To %s", to)) || letter.mark
    || (letter.scans.length && letter.scans[0][0]) || _("Letter");
}

/** @type {(letter: Letter) => string} */
const transcriptionOf = letter => (letter.blocks || []).map(block => block[1]).join("\n");
