"""Follow each guide on a new demonstration, and retake its pictures and the README's."""

import sys
from argparse import ArgumentParser
from pathlib import Path

from playwright.sync_api import Browser, Error, sync_playwright

from docs.screenshots.demonstration import demonstration
from docs.screenshots.guides import GUIDES
from docs.screenshots.readme import picture_audit
from docs.screenshots.visitor import OutOfDate, Visitor
from tests.browser.chromium import MISSING, QUIET, find_chromium

README = "readme"


def main() -> None:
    known = [README, *GUIDES]
    parser = ArgumentParser(prog="bin/screenshots", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="GUIDE", help=f"any of: {', '.join(known)}")
    parser.add_argument(
        "--data",
        type=Path,
        metavar="FOLDER",
        help="copy the data folder of an unused demonstration, instead of loading a new one",
    )
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no guide named {min(unknown)}")
    if options.data and not (options.data / "trueup.sqlite3").is_file():
        parser.error(f"{options.data} is not a data folder with an SQLite database")
    if not (chromium := find_chromium()):
        sys.exit(MISSING)

    with demonstration(options.data) as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        failed = [name for name in options.names or known if not _follow(name, browser, url)]
    if failed:
        sys.exit(f"These no longer match the site: {', '.join(failed)}.")


def _follow(name: str, browser: Browser, url: str) -> bool:
    """Follow one guide as a new visitor, and report whether it still matches the site."""
    with browser.new_context(base_url=url, reduced_motion="reduce") as context:
        page = context.new_page()
        try:
            if name == README:
                picture_audit(page)
            else:
                visitor = Visitor(page, name)
                GUIDES[name](visitor)
                visitor.check_labels()
        except (Error, OutOfDate) as error:
            print(f"{name}: stopped at {page.url}\n{error}", file=sys.stderr)
            return False
    print(f"{name}: done")
    return True


if __name__ == "__main__":
    main()
