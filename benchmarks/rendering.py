"""Times an order with its exhibit beside bare WeasyPrint, and prints a constructed tariff book.

python -m benchmarks.rendering [--runs 5] [--sheets 1000]
"""

import argparse
import resource
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.installation import ROOT, set_up


def time_an_order(runs: int) -> None:
    """Trueup joins the report as it was stored, so the peer is timed with it and without."""
    from weasyprint import CSS, HTML

    from audits.progress import Progress
    from audits.report_text import report_pages
    from common.pdf.rendering import render_pdf
    from demo.stage import Stage
    from demo.tennessee import published
    from dockets.papers import Signature
    from orders.models import Matter
    from orders.order_text import OrderText

    published.replay(Stage.set_up("tn"))
    matter = Matter.objects.filter(docket__number="18-00024").earliest("pk")
    own = OrderText(matter).html("pdf/order.html")
    exhibit = report_pages(Progress(matter.docket.audit), Signature("Name", "Title"), [])
    both = own.replace("</body>", f"{exhibit}</body>")
    style = "".join(path.read_text() for path in sorted((ROOT / "static/pdf").glob("*.css")))

    def trueup() -> object:
        render_pdf.cache_clear()
        return OrderText(matter).pdf()

    def bare(html: str) -> Callable[[], object]:
        return lambda: HTML(string=html).write_pdf(
            stylesheets=[CSS(string=style)], pdf_variant="pdf/ua-1"
        )

    contenders = {
        "Trueup, the order with its exhibit": trueup,
        "WeasyPrint, the order with its exhibit": bare(both),
        "WeasyPrint, the order alone": bare(own),
    }
    rounds = [[_seconds(each) for each in contenders.values()] for _ in range(runs)]
    for name, times in zip(contenders, zip(*rounds, strict=True), strict=True):
        print(f"{name}: {median(times):.2f} s")


def print_a_book(sheets: int) -> None:
    from benchmarks import constructed
    from common.jobs.queue import run_due
    from demo.stage import Stage
    from tariffs.printing import print_book

    stage = Stage.set_up("ny")
    constructed.build(stage.commission, dockets=0)
    printing = print_book(constructed.load_book(stage, sheets), stage.commission.today())
    before, seconds = _peak_megabytes(), _seconds(run_due)
    printing.refresh_from_db()
    assert printing.file
    print(f"{sheets:,} sheets: {seconds:.0f} s, a PDF of {printing.file.size / 2**20:.1f} MB")
    print(f"Peak memory: {before} MB before, {_peak_megabytes()} MB after")


def _seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def _peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--sheets", type=int, default=1000)
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        set_up(Path(folder))
        if options.sheets:
            print_a_book(options.sheets)
        if options.runs:
            time_an_order(options.runs)


if __name__ == "__main__":
    main()
