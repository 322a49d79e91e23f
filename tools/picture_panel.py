"""Takes the manual's picture of the simulator's front panel. It needs Chromium on PATH."""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

from tccheck import Checker
from tccheck.sim import Server, Simulator
from tccheck.sim.panel import Panel

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "pictures" / "panel.png"
CHROMIUM = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)

_MANUALS_PORT = "socket://127.0.0.1:5025"  # as `make sim` has it


def main() -> None:
    if not CHROMIUM:
        sys.exit(f"no chromium on PATH: {PICTURE.name} is left as it was")
    with (
        Simulator("pico_ads1220") as simulator,
        Server(simulator) as server,
        Panel(server) as panel,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        page = browser.new_page(viewport={"width": 1200, "height": 720})
        page.goto(panel.url)
        page.get_by_role("button", name="Spot check").click()
        page.get_by_text("800.0 °C").wait_for()
        with Checker(server.url) as checker:
            checker.write('SYST:CLOC "2026-01-15T09:00:00"')
            checker.spot_check("N", 800)
        page.wait_for_timeout(500)
        page.locator(".port").evaluate_all(
            "(all, url) => all.forEach((each) => each.replaceWith(url))", _MANUALS_PORT
        )
        PICTURE.parent.mkdir(exist_ok=True)
        page.screenshot(path=PICTURE, full_page=True)


if __name__ == "__main__":
    main()
