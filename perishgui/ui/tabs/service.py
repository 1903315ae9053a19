"""The choice between waste and empty shelves, for the whole filtered range."""

import math
import re
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QGridLayout, QLabel, QWidget

from perishgui.analysis.service_curve import SERVED, Served, ServiceCurve, Tracer, serving
from perishgui.model.units import counted, share_text
from perishgui.planning.plan import StorePlan
from perishgui.progress import Progress
from perishgui.project import Entry
from perishgui.ui.kit.cards import leading
from perishgui.ui.kit.widgets import (
    FAINT,
    STRETCH,
    OneLine,
    Text,
    button,
    column,
    named,
    panel,
    row,
    tooltip,
)
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.plots.service import Picked, ServiceFigure
from perishgui.ui.tabs.range_tab import RangeTab

_ALL_SERVED = 99.5
_ROWS = "Served", "Waste a {period}", "Profit a {period}"


class ServiceTab(RangeTab):
    traced = Signal(object)

    def build(self) -> QWidget:
        self._tracer = Tracer()
        self._wanted: float | None = None
        self.figure = ServiceFigure()
        for plot in self.figure.plots:
            plot.clicked.connect(self._click)
            plot.canvas.setCursor(Qt.CursorShape.PointingHandCursor)
        self.figure.hovered.connect(self._remark, Qt.ConnectionType.QueuedConnection)
        self.target = named(SERVED.label, QDoubleSpinBox(decimals=1, singleStep=0.5, suffix="%"))
        self.target.setKeyboardTracking(False)
        self.target.setToolTip(tooltip(f"{SERVED.help} Type it, or click on a curve."))
        self.target.valueChanged.connect(self._pick)
        self.apply = leading(button("", self._apply))
        self.cost = OneLine(role=FAINT)
        self.document.loading.connect(self._forget)

        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        self._captions = [OneLine(role=FAINT) for _ in _ROWS]
        self.cells = [(QLabel(), Text(bold=True), QLabel()) for _ in _ROWS]
        titles = [Text(title, FAINT) for title in ("", "Today", "Picked", "Change")]
        lines = (
            (caption, *cells) for caption, cells in zip(self._captions, self.cells, strict=True)
        )
        for down, line in enumerate((titles, *lines)):
            for across, label in enumerate(line):
                label.setTextFormat(Qt.TextFormat.PlainText)
                label.setWordWrap(False)
                label.setAlignment(Qt.AlignmentFlag.AlignRight)
                grid.addWidget(label, down, across)
        words = Text("Serve", bold=True), self.target, Text("of shoppers", bold=True)
        words[2].setWordWrap(False)
        side = column(row(*words, STRETCH), grid, self.cost, STRETCH, self.apply)
        side.setSpacing(5)
        picker = panel(side, 4)
        picker.setMinimumWidth(40 * self.fontMetrics().horizontalAdvance("0"))
        return panel(row(self.figure, picker, grow=self.figure))

    def study(self, plans: list[StorePlan]) -> None:
        entries = self.document.project.entries

        def trace(progress: Progress) -> ServiceCurve:
            self._tracer.keep_only([plan for entry in entries if (plan := entry.store_plan)])
            return self._tracer.curve(plans, progress)

        self.apply.setText(f"Plan {counted(len(plans), 'product')} for this")
        self.compute(trace, self._present)

    def _forget(self) -> None:
        self._wanted = None

    def _present(self, curve: ServiceCurve) -> None:
        served = curve.levels.served_percent
        self.target.blockSignals(True)
        self.target.setRange(min(served[0], 99.9), min(served[-1], 99.9))
        self.target.setValue(self._wanted or math.floor(curve.now.served_percent + 1.5))
        self.target.blockSignals(False)
        self._show(curve)
        self._remark()
        self.traced.emit(curve)

    def _remark(self) -> None:
        if (data := self.figure.data) and not self.read_out.text():
            top = float(data.curve.levels.served_percent[-1])
            text = "Click a curve to pick a level. Its figures are estimates until you plan for it."
            if top < _ALL_SERVED:
                text += " Store rules, cases or delivery days keep it from going higher."
            self.read_out.setText(text)

    def _click(self, served: float) -> None:
        if data := self.figure.data:
            self.target.setValue(data.curve.at(data.curve.nearest(served)).served_percent)

    def _pick(self, served: float) -> None:
        self._wanted = served
        if data := self.figure.data:
            self._show(data.curve)

    def _show(self, curve: ServiceCurve) -> None:
        units, index = self.document.units, curve.nearest(self.target.value())
        now, level = curve.now, curve.at(index)
        self.figure.present(Picked(curve, index), units)

        def money(before: float, after: float) -> tuple[str, ...]:
            digits = 0 if max(abs(before), abs(after)) >= 100 else 2
            before, after = round(before, digits), round(after, digits)
            texts = [units.money(each, True) for each in (before, after, after - before)]
            if not digits:
                texts = [re.sub(r"[.,]00(?!\d)", "", text) for text in texts]
            return *texts[:2], ("+" if after > before else "") + texts[2]

        shares = [round(each.served_percent, 1) for each in (now, level)]
        figures = (
            (*(f"{share_text(each.served_percent)}%" for each in (now, level)),
             f"{shares[1] - shares[0]:+.1f}".replace("-", "−")),
            money(now.waste_cost, level.waste_cost),
            money(now.profit, level.profit),
        )  # fmt: skip
        for title, caption, labels, texts in zip(
            _ROWS, self._captions, self.cells, figures, strict=True
        ):
            caption.setText(units.fill(title))
            caption.setMinimumWidth(caption.sizeHint().width())
            for label, text in zip(labels, texts, strict=True):
                label.setText(text)
        percent = curve.lost_sale_percents[index]
        self.cost.setText(
            f"A lost sale then counts {percent:,g}% of its price."
            if percent
            else "The most profit."
        )

    def _apply(self) -> None:
        self.target.interpretText()
        self._wanted = target = self.target.value()
        planned, settings = self.planned, self.document.project.settings

        def plan(progress: Progress) -> tuple[Served, list[Entry]]:
            current = [plan for entry in planned if (plan := entry.store_plan)]
            served = serving(target, current, settings, progress, self._tracer)
            return served, served.entries(planned)

        title = f"Serve {target:g}% of shoppers"
        if found := wait_for(self, title, plan):
            # Others may have saved days, or edits, while this was planning.
            latest = [self.document.entry(entry.key) for entry in planned]
            entries = [
                new
                if now is old
                else replace(now, scenario=new.scenario, plan=new.plan, answer=new.answer)
                for old, new, now in zip(planned, found[1], latest, strict=True)
                if now and (now is old or now.scenario == old.scenario)
            ]
            self.document.replace_entries(title, entries)
            self.solving.finished.emit(found[0].text(self.document.units))
