"""The demonstration's rate filings. California's are among its letters, in `demo.california`."""

from demo.manitoba.application import apply_for_august
from demo.rate_filings.defined import define_pipe_replacement
from demo.rate_filings.new_york import file_statements
from demo.rate_filings.tennessee import file_pga
from demo.stage import Stage


def build(stages: dict[str, Stage]) -> None:
    apply_for_august(stages["mb"])
    define_pipe_replacement(stages["ny"])
    file_statements(stages["ny"])
    file_pga(stages["tn"])
