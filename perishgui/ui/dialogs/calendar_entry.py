"""One entry of the calendar, and the country whose holidays it shows."""

from datetime import date
from functools import partial

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QCompleter, QFormLayout, QLineEdit, QWidget

from perishgui.errors import InputError
from perishgui.model.calendar import MOST_FACTOR, Event, EventKind
from perishgui.model.holidays import country_names, country_of_this_computer, region_names
from perishgui.model.inputs import Input, Section
from perishgui.project import Project
from perishgui.ui.dialogs.dialog import Dialog
from perishgui.ui.kit.day_field import DayField
from perishgui.ui.kit.form import Field, read_all
from perishgui.ui.kit.widgets import FAINT, STRETCH, Choice, Text, column, named, panel, row

_KINDS = {
    EventKind.CLOSED: (
        "Closed",
        "Nothing is sold, ordered or delivered. If it is a supplier that is closed, the store "
        "still sells.",
    ),
    EventKind.NO_DELIVERY: ("No delivery", "Nothing arrives, and the order before covers the gap."),
    EventKind.PROMOTION: (
        "Promotion",
        "Give the percentage off or the price. Without a factor, the lift is learnt from earlier "
        "promotions, or else assumed from the price.",
    ),
    EventKind.DEMAND: (
        "More or less demand",
        "A factor of 1.5 is half as much again as on a usual day of that weekday, and replaces a "
        "holiday's lift. Without one, it is learnt from earlier days of the same label.",
    ),
}
_figure = partial(Input, section=Section.OTHER, help="", blank=" ")
_FIGURES = (
    _figure("Percent off", name="percent_off", unit="%"),
    _figure("Or the price", name="price", unit="{currency}"),
    _figure("Factor", name="factor", unit="× usual", high=MOST_FACTOR, blank="learnt"),
)
_ASKED = {EventKind.PROMOTION: ("percent_off", "price", "factor"), EventKind.DEMAND: ("factor",)}
_SCOPES = {"store": "All stores", "category": "All categories", "supplier": "All suppliers"}


class CalendarEntry(Dialog):
    """Starts from `draft`, and leaves the result in `entry`."""

    def __init__(
        self, parent: QWidget, title: str, project: Project, draft: Event, asks_factor: bool = False
    ) -> None:
        super().__init__(parent, title, "Save")
        self.entry, self._asks_factor = draft, asks_factor
        self._first, self._last = draft.first, draft.last
        self.kind = Choice("What", ((name, kind.value) for kind, (name, _) in _KINDS.items()))
        self.kind.choose(draft.kind.value)
        self.first, self.last = DayField("From", draft.first), DayField("To", draft.last)
        self.label = named("Label", QLineEdit(draft.label or "", placeholderText="Optional"))
        self.product = named("Product", QLineEdit(draft.name or "", placeholderText="All products"))
        scenarios = project.scenarios
        _suggest(self.label, {event.label for event in project.calendar.events})
        _suggest(self.product, {name for s in scenarios for name in (s.name, s.description)})
        self.figures = {described.name: Field(described) for described in _FIGURES}
        self.scopes: dict[str, Choice] = {}
        self._help = Text(role=FAINT)
        self._help.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._help.setFixedHeight(3 * self.fontMetrics().lineSpacing())

        self._form = form = QFormLayout()
        form.addRow(*self.kind.captioned())
        form.addRow("From", row(self.first, Text("to"), self.last, STRETCH))
        form.addRow("Label", self.label)
        for name, everything in _SCOPES.items():
            own = getattr(draft, name)
            if labels := sorted({getattr(s, name) for s in scenarios}.union([own]) - {None}):
                items = (everything, None), *((label, label) for label in labels)
                self.scopes[name] = choice = Choice(name.capitalize(), items).narrow()
                choice.choose(own)
                form.addRow(*choice.captioned())
        form.addRow("Product", self.product)
        self._rows: dict[str, QWidget] = {}
        for name, field in self.figures.items():
            caption, *rest = field.inline(project.units)
            self._rows[name] = panel(row(*rest, STRETCH))
            form.addRow(caption, self._rows[name])
            field.show_value(getattr(draft, name))
        self.fill(column(form, self._help, STRETCH), 520, 400)

        self.kind.currentIndexChanged.connect(self._show_kind)
        self.first.chosen.connect(self._begin_on)
        self.last.chosen.connect(self._end_on)
        self._misread = False
        for day in (self.first, self.last):
            day.refused.connect(self._refuse_day)
        self._show_kind()
        if asks_factor:
            self.figures["factor"].setPlaceholderText("")
        (self.figures["factor"] if asks_factor else self.kind).setFocus()

    def accept(self) -> None:
        """Enter in a date field gets here too, just after the field has refused what was typed."""
        misread, self._misread = self._misread, False
        kind = EventKind(self.kind.currentData())
        figures = read_all(self.figures[name] for name in _ASKED.get(kind, ()))
        if misread or figures is None:
            return
        scopes = {name: choice.currentData() for name, choice in self.scopes.items()}
        name, label = (field.text().strip() or None for field in (self.product, self.label))
        try:
            if figures.get("percent_off") and figures.get("price"):
                raise InputError("Give the percentage off or the price, not both.", "price")
            if self._asks_factor and figures.get("factor", 1) is self.entry.factor is None:
                raise InputError("Give a factor: 1 is a usual day, 2 is twice that.", "factor")
            self.entry = Event(
                self._first, self._last, kind, name, label=label, **scopes, **figures
            )
        except InputError as error:
            self.complain(str(error))
            self.figures.get(error.field or "", self.kind).setFocus()
            return
        super().accept()

    def _show_kind(self) -> None:
        kind = EventKind(self.kind.currentData())
        self._help.setText(_KINDS[kind][1])
        self.complain("")
        for name, widget in self._rows.items():
            self._form.setRowVisible(widget, name in _ASKED.get(kind, ()))

    def _begin_on(self, day: date) -> None:
        is_one_day = self._first == self._last
        self._show_days(day, day if is_one_day else max(day, self._last))

    def _end_on(self, day: date) -> None:
        self._show_days(min(day, self._first), day)

    def _show_days(self, first: date, last: date) -> None:
        self._first, self._last, self._misread = first, last, False
        self.first.show_day(first)
        self.last.show_day(last)
        self.complain("")

    def _refuse_day(self, problem: str) -> None:
        self._misread = True
        self.complain(problem)


def _suggest(field: QLineEdit, texts: set[str | None]) -> None:
    completer = QCompleter(field)
    completer.setModel(QStringListModel(sorted(filter(None, texts)), completer))
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    field.setCompleter(completer)


class CountryDialog(Dialog):
    def __init__(self, parent: QWidget, code: str | None) -> None:
        super().__init__(parent, "Public holidays", "Save")
        country, _, region = (code or country_of_this_computer() or "").partition("-")
        names = sorted((name, each) for each, name in country_names().items())
        self.country = Choice("Country", [("None", ""), *names])
        self.region = Choice("Region").narrow()
        self.country.choose(country)
        self._offer_regions()
        self.region.choose(region)
        self.country.currentIndexChanged.connect(self._offer_regions)
        form = QFormLayout()
        for choice in (self.country, self.region):
            form.addRow(*choice.captioned())
        about = Text(
            "The forecast learns what each holiday, and the days around it, did to your sales. "
            "A holiday is not a closed day until the calendar says so.", FAINT,
        )  # fmt: skip
        self.fill(column(form, about, STRETCH), 440, 180)

    @property
    def code(self) -> str | None:
        parts = self.country.currentData(), self.region.currentData()
        return "-".join(filter(None, parts)) or None

    def _offer_regions(self) -> None:
        regions = region_names(country) if (country := self.country.currentData()) else {}
        self.region.offer([("Not given", ""), *sorted((name, c) for c, name in regions.items())])
        self.region.setEnabled(bool(regions))
