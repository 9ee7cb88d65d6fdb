"""Opens pages of the profile in Chromium, wide and narrow, with hostile names in them.

Usage: python pages_in_browser.py PATH_TO_ENTENTE
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

WIDTHS = [1280, 320]
MARKUP = '</span></div><img src=x onerror="alert(1)"><script>alert(2)</script>'
NAMES = [f"|{MARKUP}|", "w" * 400, "|\u202e&lt;{{ 1 }}\n|", "plain"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
OVERFLOWING = """() => [...document.querySelectorAll('body *')]
    .filter(element => element.getBoundingClientRect().right > document.documentElement.clientWidth + 1)
    .map(element => element.outerHTML.slice(0, 100))"""


def script() -> str:
    """Two queries that fill every part of the page."""
    lines = ["(declare-sort V 0) (declare-fun |<b>f| (Int) V)"]
    for name in NAMES:
        lines.append(f"(declare-const {name} Int) (assert (<= 1 {name} 4))")
    results = " ".join(f"(|<b>f| {name})" for name in NAMES)
    lines += [f"(assert (! (distinct {results} (|<b>f| 1)) :named |<i>apart|))", "(check-sat)", "(check-sat)"]
    return "\n".join(lines)


def faults(page: Page, address: str, width: int) -> list[str]:
    """What is wrong with the page at one width."""
    found: list[str] = []
    page.on("dialog", lambda dialog: found.append(f"a script ran: {dialog.message}"))
    page.on("request", lambda request: None if request.url == address else found.append(f"it loads {request.url}"))
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(address)
    page.click("summary")
    text = page.inner_text("body")
    wanted = ["2 queries (2 unsat) took", MARKUP, "<i>apart", "<b>f", "The slowest queries", "Behind the refuted"]
    found += [f"it does not show {part!r}" for part in wanted if part not in text]
    if page.locator("img, script, b, i").count():
        found.append("a name has become an element")
    found += [f"this is wider than the window: {element}" for element in page.evaluate(OVERFLOWING)]
    return [f"at {width} pixels, {fault}" for fault in found]


def main(binary: str) -> None:
    """Ends the program with the faults, if there are any."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder) / "report.html"
        subprocess.run([binary, "--profile", str(report)], input=script().encode(), check=True, capture_output=True)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        found = [fault for width in WIDTHS for fault in faults(browser.new_page(), report.as_uri(), width)]
        browser.close()
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main(sys.argv[1])
