"""Takes the manual's picture of a report, in both languages. It needs Chromium on PATH."""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tccheck.inspection import delivery, loading
from tccheck.reports import coils, document
from tccheck.reports.words import LANGUAGES, Words
from tccheck.sheets.table import Dialect

ROOT = Path(__file__).resolve().parents[1]
PICTURE = ROOT / "docs" / "pictures" / "report.png"
CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)

_COIL = "NP-201"
_U_NV = 5000
_SIDE_BY_SIDE = """
body { display: flex; gap: 4mm; padding: 4mm; width: max-content; }
section { width: 200mm; margin: 0; padding: 10mm; }
"""


def main() -> None:
    if not CHROMIUM:
        sys.exit(f"no chromium on PATH: {PICTURE.name} is left as it was")
    batch = loading.load_coils([ROOT / "examples" / "delivery.csv"], (), Dialect(), print)
    batch.subjects = [batch.named[_COIL]]
    judged = delivery.inspect(batch, u_nv=_U_NV)
    sections = [coils.delivery_sections(judged, Words(language))[0] for language in LANGUAGES]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder) / "report.html"
        document.write_html(sections, Words("zh"), report)  # for Chinese letter forms
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.goto(report.as_uri())
        page.add_style_tag(content=_SIDE_BY_SIDE)
        page.locator("body").screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
