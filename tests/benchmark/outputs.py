"""The catalogue, and backups."""
import time
from collections.abc import Iterator

import data
from browser import Browser
from loads import Figure, catalogue, first_load, ratio
from rig import Archive, Rig

LETTERS = 50_000

# Until the frame after the results.
SEARCH = """new Promise(done => {{
    const began = performance.now();
    field.value = "{}";
    field.dispatchEvent(new Event("input"));
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)));
}})"""


def site(rig: Rig) -> Iterator[Figure]:
    archive, load = first_load(rig, catalogue(rig, LETTERS), LETTERS)
    folder = archive.folder / "site"
    yield ratio("writing the catalogue / first load", archive.run("export", "site", "--out", folder), load, "1")
    browser = Browser(archive.folder / "profile")
    try:
        began = time.monotonic()
        browser.call("Page.navigate", url=(folder / "index.html").as_uri())
        browser.wait_for("document.querySelector('.card')?.offsetHeight")
        yield "opening it, s", time.monotonic() - began, "2", ""
        browser.wait_for("document.body.classList.contains('prepared')")
        searches = ("l", "lu", "lang12", "uber fieber", "pferde schulden luneburg", "nowhere")
        yield "the slowest search, ms", max(browser.evaluate(SEARCH.format(words)) for words in searches), "100", ""
    finally:
        browser.close()


def backup(rig: Rig) -> Iterator[Figure]:
    archive = Archive(rig, data.scans(rig.folder / "scans", 1000, 400_000))
    bag = archive.folder / "bag"
    first = archive.run("backup", "--out", bag, copied=1000)
    yield ratio("a second backup of 1,000 scans / the first", archive.run("backup", "--out", bag, copied=0), first, "")
