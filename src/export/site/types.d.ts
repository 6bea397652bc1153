// What the scripts share. The rows are those of sql/site/, and may end early.

type Extra = Record<string, string> | null;
type PersonRow = [
  key: string, name: string, lastName?: string, alias?: string, maidenNames?: string, otherNames?: string,
  isProvisional?: boolean, birth?: string, birthPlace?: string, death?: string, deathPlace?: string,
  born?: number | null, died?: number | null, notes?: string, extra?: Extra, relatives?: [string, number][],
];
type TagRow = [key: string, name?: string, parent?: number];
type LetterRow = [
  key: string, hasMark: boolean, title: string, senderText: string, receiverText: string, dateText: string,
  start: string, end: string, precision: string, year: number | null, place: string, summary: string, box: string,
  folder: string, extra: Extra, senders: number[], receivers?: number[] | null, tags?: number[] | null,
  scans?: [name: string | null, path: string][],
];
type JourneyRow = [key: string, title?: string, items?: [letter: string | null, note: string | null][]];
type QuestionRow = [text: string, relation: string, subject: string, keys?: string[]];
type BlockRow = [letter: string, text: string, mentions?: [person: string, written: string | null][]];

declare const DATA: {
  scans: string; // the folder of the store
  messages: Record<string, string>;
  persons: PersonRow[];
  tags: TagRow[];
  letters: LetterRow[];
  journeys: JourneyRow[];
  questions: QuestionRow[];
};

type Person = ReturnType<typeof readPerson>;
type Tag = ReturnType<typeof readTag>;
type Letter = ReturnType<typeof readLetter>;
type Child = Node | string | null | undefined | false | Child[];
type View = { title: string, content: Child };
