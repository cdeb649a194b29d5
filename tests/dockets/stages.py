"""Reading the timeline from a docket's page."""

import re

from tests.world import visitor


def stages_on(docket):
    """The names of the stages that are done, of the current one, and of those to come."""
    page = visitor().get(docket.get_absolute_url()).text
    timeline = re.search(r'<ol class="timeline".*?</ol>', page, re.DOTALL)[0]
    stages = re.findall(r"<li([^>]*)>\s*<strong>(.*?)</strong>", timeline)
    done = [name for marks, name in stages if "done" in marks]
    current = next((name for marks, name in stages if "aria-current" in marks), None)
    return done, current, [name for marks, name in stages if not marks]
