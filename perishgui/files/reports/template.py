"""A scenario table to fill in."""

from perishgui.files.reports.csv_export import Table

_COLUMNS = (
    "Name", "Price", "Cost", "Shelf life (days)", "Sales per day", "Description", "Store",
    "Category", "Case size", "Stock", "Lead time (days)", "Delivery days", "Discount shop",
    "Discount steps (% off)", "Shelf capacity", "In-stock target (%)", "Waste cap (%)",
)  # fmt: skip
_EXAMPLES = (
    ("Strawberries", 2.99, 1.6, 4, 30, "400 g punnet", "High Street", "Fruit", 8, 45, 1,
     "mon-sat", "yes", "25 50", 80, 90, 10),
    ("Yoghurt", 1.49, 0.8, 14, 6.5, "Plain, 500 g", "High Street", "Dairy", 6, 20, 2,
     "mon wed fri", "no"),
    ("Rye bread", 2.4, 1.1, 3, 12),
)  # fmt: skip


def template_table() -> Table:
    """The first five columns are needed. The last example shows that the rest may stay empty."""
    return Table(_COLUMNS, [(*row, *[None] * (len(_COLUMNS) - len(row))) for row in _EXAMPLES])
