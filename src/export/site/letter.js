// One letter: its facts, its pages and its transcription.
"use strict";

/** Browsers show no TIFF, HEIC or JPEG 2000, so those are only offered.
 * @type {(scan: [string | null, string], n: number) => HTMLElement} */
function page([name, path], n) {
  const href = DATA.scans + path;
  const format = path.slice(path.lastIndexOf(".") + 1);
  const label = _("Scan %s", n + 1);
  /** @type {(text: string) => HTMLElement} */
  const offer = text => h("a.offer", { href, download: name || "" }, text);
  let shown = offer(_("Download (%s)", format.toUpperCase()));
  if (["jpg", "png", "webp"].includes(format)) {
    shown = h("a", { href }, h("img", { src: href, alt: label, loading: n ? "lazy" : "eager" }));
  } else if (format === "pdf") {
    shown = h("object", { data: href + "#navpanes=0&view=FitH", type: "application/pdf", "aria-label": label }, shown);
  }
  return h("figure", {}, shown, h("figcaption", {}, label, " · ", h("a", { href }, name || path)));
}

/** A block's text, with a link wherever it has the name of somebody whom it mentions.
 * @type {(block: BlockRow, terms: string[][]) => HTMLElement} */
function paragraph([, text, mentions = []], terms) {
  /** @type {Map<string, Person | null>} */
  const meant = new Map();
  for (const [key, written] of mentions) {
    const person = personsByKey.get(key);
    if (!person) continue;
    // An edition's text has no "@", and often only a part of the name. One that stands for two links neither.
    const whole = written || person.name;
    const forms = text.includes(whole) ? [whole] : [person.lastName, person.name.split(" ")[0]];
    for (const form of new Set(forms.filter(one => one.length > 2))) meant.set(form, meant.has(form) ? null : person);
  }
  const names = [...meant.keys()].sort((a, b) => b.length - a.length).map(name => name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  const pieces = names.length ? text.split(new RegExp(`(?<!\\p{L})@?(${names.join("|")})(?!-?\\p{L})`, "u")) : [text];
  return h("p", {}, pieces.map((piece, n) => {
    const person = n % 2 === 1 && meant.get(piece);
    return person ? link({ person: person.key }, marked(piece, terms)) : marked(piece, terms);
  }));
}

/** @type {(indexes: number[], written: string) => Child} */
function parties(indexes, written) {
  if (!indexes.length) return namesOf([], written);
  const isAsWritten = !written || namesOf([], written) === namesOf(indexes, "");
  return [joined(indexes.map(index => personLink(persons[index])), ", "), !isAsWritten && asWritten(namesOf([], written))];
}

/** @type {(text: string) => Child} */
const asWritten = text => [" ", h("span.soft", {}, _("(written “%s”)", text))];

/** @type {(letter: Letter, query: string) => View} */
function letterView(letter, query) {
  const terms = termsOf(query);
  const title = headingOf(letter);
  const blocks = letter.blocks || [];
  const mentioned = new Set(blocks.flatMap(([, , mentions = []]) => mentions.map(([key]) => personsByKey.get(key))));
  /** @type {(other: Letter | undefined, label: string) => Child} */
  const neighbour = (other, label) => other && h("a", { href: address({ letter: other.key }), title: headingOf(other) }, label);
  return {
    title,
    content: [
      h("nav.neighbours", { "aria-label": _("Letters") },
        neighbour(letters[letter.index - 1], "← " + _("Earlier")), neighbour(letters[letter.index + 1], _("Later") + " →")),
      h("p.soft", {}, joined([dateOf(letter), letter.place], " · ")),
      h("h1", {}, title),
      letter.title !== title && letter.title && h("p.lead", {}, marked(letter.title, terms)),
      letter.summary && h("p.lead", {}, marked(letter.summary, terms)),
      questionNotes("documents", letter.key),
      h("div.spread", {},
        letter.scans.length > 0 && h("div.pages", {}, letter.scans.map(page)),
        h("div", {},
          section(_("Transcription"), blocks.length > 0 && h("div.transcription", {}, blocks.map(block => paragraph(block, terms)))),
          section(_("About this letter"), facts([
            [_("From"), parties(letter.senders, letter.senderText)],
            [_("To"), parties(letter.receivers, letter.receiverText)],
            [_("Date"), [dateOf(letter), letter.dateText && letter.dateText !== dateOf(letter) && asWritten(letter.dateText)]],
            [_("Place"), letter.place],
            [_("Mentions"), joined([...mentioned].map(person => person && personLink(person)), ", ")],
            [_("Tags"), joined(letter.tags.map(index => tagLink(tags[index])), " ")],
            [_("Journeys"), joined(journeys.filter(journey => journey.items.some(([key]) => key === letter.key))
              .map(journey => link({ journey: journey.key }, journey.title)), ", ")],
            [_("Shelf mark"), letter.mark],
            [_("Box"), letter.box],
            [_("Folder"), letter.folder],
            ...Object.entries(letter.extra || {}),
          ])))),
    ],
  };
}
