"""Trees, finding aids and editions, each beside the same rows as CSV."""
import random
from collections.abc import Iterator
from pathlib import Path

import data
from loads import Figure, ratio
from rig import Archive, Rig


def beside_csv(rig: Rig, what: str, own: Path, tables: list[Path], target: str) -> Iterator[Figure]:
    archive = Archive(rig)
    seconds = archive.run("import", own, rejected=0)
    yield ratio(f"{what} / CSV", seconds, Archive(rig).run("import", *tables, rejected=0), target)
    yield f"{what}, peak MiB", archive.peak_mib, "64", ""


def gedcom(rig: Rig) -> Iterator[Figure]:
    count = 100_000
    tree = rig.folder / "tree.ged"

    def persons() -> Iterator[data.Row]:
        return ([str(n), "Ida", f"Lang{n}", f"{1 + n % 28} MAR {1700 + n % 200}", "Celle"] for n in range(count))

    with tree.open("w") as out:
        out.write("0 HEAD\n1 CHAR UTF-8\n")
        out.writelines("0 @{}@ INDI\n1 NAME {} /{}/\n1 BIRT\n2 DATE {}\n2 PLAC {}\n".format(*row) for row in persons())
        out.writelines(f"0 @F{n}@ FAM\n1 HUSB @{n}@\n1 WIFE @{n + 1}@\n1 CHIL @{n + 2}@\n" for n in range(0, count, 4))
        out.write("0 TRLR\n")
    links = ([str(n + a), str(n + b), kind] for n in range(0, count, 4)
             for a, b, kind in ((0, 1, "SPOUSE_OF"), (0, 2, "PARENT_OF"), (1, 2, "PARENT_OF")))
    yield from beside_csv(rig, "100,000 persons from GEDCOM", tree, [
        data.write(rig.folder / "p.csv", ["person_id", "first_name", "last_name", "birth_date", "birth_place"],
                   persons()),
        data.write(rig.folder / "r.csv", ["person_id", "related_person_id", "type"], links)], "2")


def ead(rig: Rig) -> Iterator[Figure]:
    def rows() -> Iterator[data.Row]:
        return ([*row[:4], row[6], "3", f"Nachlass/Briefe|{row[5]}"]
                for row in data.letters(100_000, person="Ida Lang{}", tag="t{}"))

    def each(element: str, attributes: str, cell: str) -> str:
        return "".join(f"<{element}{attributes}>{one}</{element}>" for one in cell.split("|") if "/" not in one)

    aid = rig.folder / "aid.xml"
    with aid.open("w", encoding="utf-8") as out:
        out.write("<ead><archdesc><did><unittitle>Nachlass</unittitle></did><dsc><c><did><unittitle>Briefe</unittitle>"
                  "</did>")
        for key, sender, receivers, day, title, box, tags in rows():
            out.write(f'<c id="{key}"><did><unittitle>{title}</unittitle><unitdate>{day}</unitdate><container '
                      f'type="box">{box}</container></did><controlaccess>' + each("persname", ' role="aut"', sender)
                      + each("persname", ' role="rcp"', receivers) + each("subject", "", tags)
                      + "</controlaccess></c>\n")
        out.write("</c></dsc></archdesc></ead>")
    table = data.write(rig.folder / "aid.csv", ["key", "sender", "receiver", "date", "title", "box", "tags"], rows())
    yield from beside_csv(rig, "100,000 components of EAD", aid, [table], "2")


def tei(rig: Rig) -> Iterator[Figure]:
    chance = random.Random(7)
    letters = [row[:5] for row in data.letters(5000, persons=200)]
    blocks = [[row[0], str(n), " ".join(chance.choices(data.WORDS, k=60)), row[1]]
              for row in letters for n in range(1, 5)]
    edition = rig.folder / "edition"
    edition.mkdir(exist_ok=True)
    for n, (key, sender, receivers, day, place) in enumerate(letters):
        (edition / f"{key}.xml").write_text(
            f'<TEI xml:id="{key}"><teiHeader><correspDesc><correspAction type="sent"><persName ref="#{sender}"/>'
            f'<placeName>{place}</placeName><date when="{day}"/></correspAction><correspAction type="received">'
            + "".join(f'<persName ref="#{one}"/>' for one in receivers.split("|"))
            + "</correspAction></correspDesc></teiHeader><text><body>"
            + "".join(f'<p>{text} <persName ref="#{who}">Ida</persName></p>'
                      for _, _, text, who in blocks[4 * n:4 * n + 4])
            + "</body></text></TEI>", encoding="utf-8")
    yield from beside_csv(rig, "5,000 TEI letters", edition, [
        data.write(rig.folder / "letters.csv", data.BY_ID[:5], letters),
        data.write(rig.folder / "blocks.csv", ["index", "block", "text", "mention_person_ids"], blocks)], "3")
