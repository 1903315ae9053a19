"""The table of how much stickered stock sold."""

from perishgui.analysis.sticker_evidence import StickerEvidence
from perishgui.files.reports.csv_export import Table

_COLUMNS = (
    "category", "discount_percent", "basis", "sold_percent", "stickered", "sold", "deepened",
    "thrown_away", "days",
)  # fmt: skip


def sticker_table(evidence: StickerEvidence) -> Table:
    """All the products first, and then each category if there are several."""
    rows = [("All", row) for row in evidence.overall]
    if len({row.category for row in evidence.by_category}) > 1:
        rows += [(row.category or "No category", row) for row in evidence.by_category]
    records = []
    for category, row in rows:
        figures = row.sold_percent, row.stickered, row.sold, row.deepened, row.thrown_away
        cells = (
            category, row.percent_off, "recorded" if row.recorded else "estimated",
            *(round(figure, 1) for figure in figures), row.days,
        )  # fmt: skip
        records.append(dict(zip(_COLUMNS, cells, strict=True)))
    return Table.of(_COLUMNS, records)
