"""The current format of a project file, written down key by key.

Nothing here follows from the program's own records, except the names of the inputs, which are
released column names. To change a record, raise `VERSION` and add a step to `migrations.py`. A new
key with a default needs no step. The model's own classes check what the values mean.
"""

import sys
from datetime import date
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

FORMAT, VERSION = "perishgui project", 3

# Python's JSON reads NaN and Infinity, which these bounds keep out.
Number = Annotated[float, Meta(ge=-sys.float_info.max, le=sys.float_info.max)]
Amount = Annotated[float, Meta(ge=0, le=sys.float_info.max)]
Price = Annotated[float, Meta(gt=0, le=sys.float_info.max)]
Effect = Annotated[float, Meta(ge=-20, le=20)]
Week = Annotated[tuple[Number, ...], Meta(min_length=7, max_length=7)]
# For each step its iteration, event, profit, best profit, stock, age and price.
SearchHistory = list[tuple[int, str, Number, Number, Number, int, Number | None]]

LedgerKind = Literal["sales", "sold_out", "deliveries", "waste", "counts", "orders", "stickers"]


class Record(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, gc=False):
    """A key that is at its default is not written."""


class SteadyPlan(Record):
    order_up_to: Number
    transfer_age: int
    discount_price: Number | None
    profit: Number
    order_quantity: Number
    primary_sales: Number
    transferred: Number
    secondary_opening: Number
    secondary_sales: Number
    waste: Number
    primary_revenue: Number
    secondary_revenue: Number
    purchasing: Number
    ordering: Number
    holding: Number
    transferring: Number
    disposal: Number


class Result(Record):
    solved_for: str
    method: Literal["tabu", "scan", "grid"]
    seed: int | None
    primary_only: SteadyPlan | None
    two_shop: SteadyPlan | None
    history: SearchHistory


class Failure(Record):
    solved_for: str
    message: str


class Rule(Record):
    """The defaults are part of the format: files leave them out. 1e30 means no limit."""

    levels: Week
    transfer_age: int
    weight: Number = 1.0
    last_day_share: Number = 1.0
    fade: Number = 0.0
    recent_weight: Number = 0.0
    reach: Number = 1e30
    spread: Number = 0.0
    least_order: Number = 0.0
    ceiling: Number = 1e30
    moves_all: bool = False
    keep: Number = 0.0
    reserve: Number = 0.0
    fill: Number = 1e30
    early_keep: Number = 0.0
    early_reserve: Number = 0.0
    early_fill: Number = 1e30
    mildest: int = 0
    deepest: int = 0
    patience: Number = 1.0
    evening_keep: Number = 1e30


class Means(Record):
    """Per period. A mean that the simulator gains later gets a default here."""

    ordered: Number
    sold: Number
    moved: Number
    discount_opening: Number
    discount_sold: Number
    waste: Number
    discount_revenue: Number
    stock_time: Number
    orders: Number
    opening: Number
    is_open: Number
    in_stock: Number
    sold_out: Number
    overfull: Number
    reduced: Number
    sticker_price: Number
    refilled: Number
    lost: Number = 0.0


class EvaluatedRule(Record):
    rule: Rule
    prices: tuple[Price, ...]
    means: Means
    error: Number
    broken: tuple[str, ...]


class TypicalWeek(Record):
    """`means` has seven numbers, Monday first, for each key of `Means`."""

    means: dict[str, Week]
    lots: tuple[Number, ...]


class StorePlan(Record):
    solved_for: str
    choice: Literal["primary_only", "two_shop", "today", "nothing"]
    why_not: str
    seed: int
    daily: bool
    primary_only: EvaluatedRule | None
    two_shop: EvaluatedRule | None
    today: EvaluatedRule | None
    week: TypicalWeek | None
    history: SearchHistory


class Before(Record):
    profit: Number
    order: Number
    steady: bool


class Learnt(Record):
    checksum: int
    inputs: dict[str, Number | bool | str | tuple[Number, ...] | None]


class Profile(Record):
    """As `demand/profile.py` describes it."""

    checksum: int
    holidays: dict[str, list[tuple[int, Effect]]] = {}
    events: dict[str, Effect] = {}
    promotions: tuple[Effect, Effect, Effect, Effect] | None = None
    season: tuple[Effect, ...] = ()
    weekend: tuple[Effect, ...] = ()


class Entry(Record):
    """`ledger` has a table for each kind of record, as `ledger/book.py` packs it, in Base64."""

    inputs: dict[str, Any]
    result: Result | None = None
    failure: Failure | None = None
    plan: StorePlan | None = None
    plan_failure: Failure | None = None
    before: Before | None = None
    outdated: bool = False
    learnt: Learnt | None = None
    profile: Profile | None = None
    ledger: dict[LedgerKind, bytes] = {}


class Count(Record, kw_only=True):
    name: str
    store: str | None = None
    # Units, last day of sale, whether reduced, and the day of arrival if they are on order.
    lots: list[tuple[Amount, date | None, bool, date | None]]
    demand_factor: Amount | None = None
    problem: str = ""
    order_quantity: Amount | None = None
    mark_down: Amount | None = None
    discount_percent: Annotated[float, Meta(ge=0, lt=100)] | None = None
    throw_away: Amount | None = None


class Morning(Record):
    date: date
    store_factors: list[tuple[str | None, Amount]]
    counts: list[Count]


class Event(Record):
    first: date
    last: date
    kind: Literal["closed", "no delivery", "promotion", "demand"]
    name: str | None = None
    store: str | None = None
    category: str | None = None
    supplier: str | None = None
    label: str | None = None
    percent_off: Number | None = None
    price: Number | None = None
    factor: Number | None = None


class KnownFile(Record):
    """A `header` and a column count from 0. Each of `columns` is a role's name and its column."""

    kind: str
    store: str | None = None
    header: Annotated[int, Meta(ge=0)] | None = None
    decimal_mark: Literal[".", ","] | None = None
    date_order: str | None = None
    product_columns: bool | None = None
    columns: tuple[tuple[str, int], ...] = ()
    groups: tuple[int, ...] = ()
    row_covers: str | None = None
    repeats: str | None = None
    counts_lines: bool = False


class Project(Record, kw_only=True):
    """Each of `scenarios` is an `Entry`. They are checked in turn, so that Cancel works."""

    format: str
    version: int
    period: str
    currency: str
    search: dict[str, Any]
    column_uses: list[tuple[str, str]] = []
    known_files: dict[str, KnownFile] = {}
    country: str | None = None
    calendar: list[Event] = []
    scenarios: list[Any]
    mornings: list[Morning] = []
