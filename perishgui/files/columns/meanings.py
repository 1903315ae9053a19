"""Everything that a column's title can mean, in any kind of table."""

from enum import StrEnum, auto


class Meaning(StrEnum):
    # The figures of a sales history. Its dialog and messages show these values.
    UNITS = "Units sold"
    PRICE = "Price"
    REVENUE = "Revenue"
    DATE = "Date"
    STOCK = "Opening stock"
    CLOSING_STOCK = "Closing stock"
    SOLD_OUT = "Sold-out flag"
    OFFER_PRICE = "Price when on offer"
    PERCENT_OFF = "Percent off the price"
    DISCOUNT_UNITS = "Discount units sold"
    DISCOUNT_PRICE = "Discount price"
    COST = "Unit cost"
    TOTAL_COST = "Total cost"

    # Tells the lines of one day apart, as a receipt number or a time does.
    LINE = auto()
    KIND = auto()
    YEAR = auto()
    WEEK = auto()
    MONTH = auto()
    DAY = auto()
    PERIOD = auto()
    # Units or money: only the numbers can say.
    AMOUNT = auto()
    # Known, and no figure of a sales history.
    OTHER = auto()

    CODE = auto()
    PRODUCT = auto()
    DESCRIPTION = auto()
    # A size or flavour, which names a product only together with the product's own name.
    VARIANT = auto()
    STORE = auto()
    CATEGORY = auto()
    SUPPLIER = auto()

    SALES_RATE = auto()
    SHELF_LIFE = auto()
    CASE_SIZE = auto()
    CASE_COST = auto()
    LEAD_TIME = auto()
    DELIVERY_DAYS = auto()
    ORDER_DAYS = auto()
    MIN_ORDER = auto()
    CAPACITY = auto()
    VAT = auto()

    COUNTED = auto()
    SALEABLE = auto()
    DIFFERENCE = auto()
    CASES = auto()
    LOOSE = auto()
    DAMAGED = auto()
    UNIT_OF_MEASURE = auto()
    CONDITION = auto()
    EXPIRY = auto()
    REMOVAL = auto()
    REDUCED = auto()
    ARRIVAL = auto()
    ON_ORDER = auto()
    FACTOR = auto()

    DELIVERED = auto()
    WASTED = auto()
    FIRST_DAY = auto()
    LAST_DAY = auto()
    EVENT_KIND = auto()
    EVENT_LABEL = auto()
    EVENT_PERCENT = auto()
    EVENT_PRICE = auto()


LABELS = (Meaning.PRODUCT, Meaning.DESCRIPTION, Meaning.STORE, Meaning.CATEGORY)
CALENDAR = (Meaning.DATE, Meaning.DAY, Meaning.WEEK, Meaning.MONTH, Meaning.PERIOD)
