"""The benchmark's files, from a seeded generator."""
import csv
import random
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

Row = Sequence[str]

PERSONS = 5000
TAGS = 500
BY_ID = ["index", "sender_person_id", "receiver_person_ids", "date", "location", "tags", "summary"]
BY_NAME = ["index", "sender_name", "receiver_names", "date", "location", "tags", "summary"]
WORDS = "Nachricht vom Hof über Saat Regen Taufe Markt Pferde Schulden Besuch Fieber Dank Abschied".split()


def write(path: Path, header: Row, rows: Iterable[Row]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as out:
        table = csv.writer(out)
        table.writerow(header)
        table.writerows(rows)
    return path


def write_workbook(path: Path, header: Row, rows: Iterable[Row]) -> Path:
    """With shared strings, as Excel saves it."""
    strings: dict[str, int] = {}
    body = "".join(
        f'<row r="{line}">' + "".join(
            f'<c r="{chr(65 + n)}{line}" t="s"><v>{strings.setdefault(cell, len(strings))}</v></c>'
            for n, cell in enumerate(row)) + "</row>"
        for line, row in enumerate([header, *rows], 1))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def links(**targets: str) -> str:
        return "<Relationships>" + "".join(f'<Relationship Id="{kind}" Type="{kinds}/{kind}" Target="{target}"/>'
                                           for kind, target in targets.items()) + "</Relationships>"

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("_rels/.rels", links(officeDocument="xl/workbook.xml"))
        book.writestr("xl/_rels/workbook.xml.rels", links(worksheet="sheet.xml", sharedStrings="strings.xml"))
        book.writestr("xl/workbook.xml",
                      f'<workbook xmlns:r="{kinds}">'
                      '<sheets><sheet name="Briefe" r:id="worksheet"/></sheets></workbook>')
        book.writestr("xl/sheet.xml", f"<worksheet><sheetData>{body}</sheetData></worksheet>")
        book.writestr("xl/strings.xml", "<sst>" + "".join(f"<si><t>{text}</t></si>" for text in strings) + "</sst>")
    return path


def register(folder: Path, persons: int = PERSONS, tags: int = TAGS) -> list[Path]:
    return [
        write(folder / f"tags-{tags}.csv", ["tag_path"], ([f"Themen/t{n}"] for n in range(tags))),
        write(folder / f"persons-{persons}.csv", ["person_id", "first_name", "last_name"],
              ([f"p{n}", "Ida", f"Lang{n}"] for n in range(persons))),
    ]


def letters(count: int, prefix: str = "B", edited: bool = False, person: str = "p{}", tag: str = "Themen/t{}",
            persons: int = PERSONS, tags: int = TAGS) -> Iterator[Row]:
    """A sender, one or two receivers and two tags each. With `edited`, every hundredth has moved."""
    chance = random.Random(7)

    def pick(form: str, among: int, many: int) -> str:
        return "|".join(form.format(n) for n in chance.sample(range(among), many))

    for n in range(count):
        day = f"{chance.randint(1840, 1950)}-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}"
        yield [f"{prefix}-{n:07}", pick(person, persons, 1), pick(person, persons, 1 + (n % 3 == 0)), day,
               "Celle" if edited and n % 100 == 0 else "Lüneburg", pick(tag, tags, 2),
               " ".join(chance.choices(WORDS, k=14))]


def scans(folder: Path, count: int, size: int, mark: str = "S") -> Path:
    folder.mkdir(exist_ok=True)
    filler = random.Random(7).randbytes(size)
    for n in range(count):
        (folder / f"{mark}-{n}.pdf").write_bytes(f"%PDF-1.4\n%{mark} {n}\n".encode() + filler + b"\n%%EOF\n")
    return folder
