"""The state of the Papers page."""

from ...studies.papers.reproduction import TABLES
from ..state import Field, PageState


class PapersState(PageState):
    """The chosen table and the size of a rerun. The page has no settings in its address."""

    FIELDS = {
        "table": Field.choice("globalized-2", *TABLES, "all"),
        "size": Field.choice("quick", "full"),
    }

    def query(self) -> dict[str, str]:
        return self.fields
