"""How a sales history is to be read, and the questions that only its owner can settle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, StrEnum, auto

from perishgui.errors import FileError
from perishgui.files.columns.meanings import Meaning

# A role is a meaning that the planner can give to a column of a history: one of `ROLES`.
Role = Meaning
ROLES = tuple(Meaning)[: tuple(Meaning).index(Meaning.LINE)]
MONEY = (
    Role.PRICE, Role.REVENUE, Role.OFFER_PRICE, Role.DISCOUNT_PRICE, Role.COST, Role.TOTAL_COST,
)  # fmt: skip


class Period(StrEnum):
    DAY = "day"
    WEEK = "week"
    MONTH = "month"


class Repeats(StrEnum):
    """What several rows for one product and date are: parts of its sales, or copies."""

    SUM = "sum"
    ONCE = "once"


class Movement(IntEnum):
    """Where a line's cells disagree, the later kind holds: a cancelled refund is void."""

    SALE = 0
    RETURN = 1
    VOID = 2
    DELIVERY = 3
    WASTE = 4
    OTHER = 5


class Setting(Enum):
    ROW_COVERS = auto()
    REPEATS = auto()
    GROUPS = auto()
    PRODUCT_COLUMNS = auto()


class Question(FileError):
    """More than one reading remains. Any of `settled_by` decides between them."""

    def __init__(self, text: str, *settled_by: Role | Setting) -> None:
        super().__init__(text)
        self.settled_by = settled_by


@dataclass(frozen=True)
class HistoryLayout:
    """Columns are those of the flat table. `rivals` are the titles that suit a role equally well.

    With `counts_lines`, there is no column for the units, and each line is one unit sold.
    `only_money` is the title of the takings, in a table that has neither units nor prices.
    `logs` is what a line is unless it says otherwise: a sale, a delivery or waste.
    Without `finds_reduced`, no line of a history is taken for a reduced sale.
    """

    header: int
    columns: Mapping[Role, int]
    groups: Sequence[int] = ()
    row_covers: Period | None = None
    repeats: Repeats | None = None
    product_columns: bool = False
    counts_lines: bool = False
    rivals: Mapping[Role, Sequence[str]] = field(default_factory=dict)
    only_money: str = ""
    logs: Movement = Movement.SALE
    finds_reduced: bool = True

    def check(self, titles: Sequence[str]) -> None:
        given = self.columns.keys()
        for role, rivals in self.rivals.items():
            if role not in given and not (role is Role.PRICE and Role.REVENUE in given):
                named = " or ".join(f"“{title}”" for title in rivals)
                doubt = named if len(rivals) > 1 else f"{named}, unless that is money"
                spread = [Setting.PRODUCT_COLUMNS] * (role is Role.UNITS and len(rivals) > 1)
                raise Question(f"The {role.lower()} could be {doubt}.", role, *spread)
        if not (Role.UNITS in given or self.counts_lines or given >= {Role.REVENUE, Role.PRICE}):
            if self.only_money:
                raise Question(
                    f"Only money is given (“{self.only_money}”), and no units sold or price. "
                    "Export the quantities too, or take it for the units to get figures in money.",
                    Role.UNITS,
                )
            raise Question(
                f"Say which column gives the units sold: {', '.join(filter(None, titles))}.",
                Role.UNITS,
                Setting.PRODUCT_COLUMNS,
            )
        if len(given & {Role.DISCOUNT_UNITS, Role.DISCOUNT_PRICE}) == 1:
            raise FileError("The discount shop needs both a units column and a price column.")
        for pair in ((Role.STOCK, Role.CLOSING_STOCK), (Role.COST, Role.TOTAL_COST)):
            if given >= set(pair):
                raise FileError(f"Give the {' or the '.join(pair).lower()}, not both.")
        if len(set(self.columns.values())) < len(given):
            raise FileError("One column is given two meanings.")
