// Finding letters by parts of words. A stemmer would serve German compounds badly.
"use strict";

/** Letters that have no accent to take off.
 * @type {Record<string, string>} */
const plainForms = { "ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ı": "i", "ς": "σ", "’": "'" };

/** Without case and accents.
 * @type {(text: string) => string} */
function fold(text) {
  const lower = text.toLowerCase();
  if (!/[^\n -~]/.test(lower)) return lower;
  return lower.normalize("NFKD").replace(/[\u0300-\u036f\u00ad]/g, "").replace(/[ßæœøłđıς’]/g, c => plainForms[c]);
}

/** The words and quoted phrases of a search, each with the one or two forms that satisfy it: "mueller" also finds Müller.
 * @type {(query: string) => string[][]} */
const termsOf = query => (fold(query).match(/["„“][^"“”]+["“”]?|[^\s,"„“”]+/g) || [])
  .map(term => term.replace(/["„“”]/g, ""))
  .map(term => [...new Set([term, term.length > 3 ? term.replace(/([aou])e/g, "$1") : term])]);

/** Runs for each letter at each key stroke, so it allocates nothing.
 * @type {(folded: string, terms: string[][]) => boolean} */
function matches(folded, terms) {
  for (let n = 0; n < terms.length; n++) {
    if (!folded.includes(terms[n][0]) && !(terms[n][1] && folded.includes(terms[n][1]))) return false;
  }
  return true;
}

/** @type {(person: Person) => string} */
function foldedPerson(person) {
  person.folded = person.folded || fold([person.name, person.alias, person.maidenNames, person.otherNames].join("\n"));
  return person.folded;
}

/** @type {(tag: Tag) => string} */
function foldedTag(tag) {
  tag.folded = tag.folded || fold(pathOf(tag).map(step => step.name).join("\n"));
  return tag.folded;
}

/** @type {(letter: Letter) => string} */
function foldedLetter(letter) {
  letter.folded = letter.folded || [
    fold([letter.mark, letter.title, letter.senderText, letter.receiverText, letter.dateText, letter.start, letter.place,
      letter.summary, ...Object.values(letter.extra || {}), transcriptionOf(letter)].join("\n")),
    ...letter.parties.map(index => foldedPerson(persons[index])),
    ...letter.tags.map(index => foldedTag(tags[index])),
  ].join("\n");
  return letter.folded;
}

/** Where the terms stand in a text, as pairs of offsets that do not overlap.
 * @type {(text: string, terms: string[][]) => [number, number][]} */
function placesOf(text, terms) {
  let folded = fold(text);
  /** @type {number[] | null} */
  let origins = null;
  if (folded.length !== text.length) {
    const pieces = text.split("").map(fold);
    folded = pieces.join("");
    origins = pieces.flatMap((piece, at) => piece.split("").map(() => at));
  }
  /** @type {[number, number][]} */
  const places = [];
  for (const form of terms.flat()) {
    for (let at = folded.indexOf(form); at >= 0; at = folded.indexOf(form, at + form.length)) {
      places.push(origins ? [origins[at], origins[at + form.length - 1] + 1] : [at, at + form.length]);
    }
  }
  let end = 0;
  return places.sort((a, b) => a[0] - b[0]).filter(place => place[0] >= end && (end = place[1]));
}

/** @type {(text: string, terms: string[][]) => Child} */
function marked(text, terms) {
  let end = 0;
  const parts = (terms.length ? placesOf(text, terms) : []).map(place => {
    const before = text.slice(end, place[0]);
    end = place[1];
    return [before, h("mark", {}, text.slice(...place))];
  });
  return [parts, text.slice(end)];
}

/** The line of a long text in which the first term stands, cut to its surroundings; or "".
 * @type {(text: string, terms: string[][]) => string} */
function excerpt(text, terms) {
  const line = text.split("\n").find(one => terms.some(forms => matches(fold(one), [forms]))) || "";
  const [place] = placesOf(line, terms);
  if (!place) return "";
  const start = place[0] > 80 ? line.lastIndexOf(" ", place[0] - 60) + 1 || place[0] - 60 : 0;
  return (start ? "… " : "") + shortened(line.slice(start), place[1] - start + 120);
}

/** @type {(text: string, most: number) => string} */
const shortened = (text, most) => text.length > most ? text.slice(0, most).replace(/\s+\S*$/, "") + " …" : text;
