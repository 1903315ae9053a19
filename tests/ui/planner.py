"""Works the real window as a planner would: by menus, keys and dialogs."""

from pathlib import Path

from PySide6.QtCore import QDeadlineTimer, QEventLoop, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QProgressDialog,
    QTabWidget,
)

from perishgui.ui.kit.folding import Heading
from perishgui.ui.kit.worker import Worker
from perishgui.ui.pages.product import ProductPage
from perishgui.ui.shell.main_window import MainWindow

PATIENCE_MS = 180_000


def wait_until(condition):
    """Turn the event loop until the condition holds."""
    deadline, loop, timer = QDeadlineTimer(PATIENCE_MS), QEventLoop(), QTimer(interval=2)
    timer.timeout.connect(loop.quit)
    timer.start()
    while not condition():
        assert not deadline.hasExpired(), "waited in vain"
        loop.exec()


def pause(milliseconds):
    QTimer.singleShot(milliseconds, (loop := QEventLoop()).quit)
    loop.exec()


def type_into(field, text, finish=True):
    field.setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    if text.isascii():
        QTest.keyClicks(field, text)
    else:
        field.insert(text)
    if finish:
        QTest.keyClick(field, Qt.Key.Key_Return)


def click(button):
    assert button.isVisible()
    assert button.isEnabled()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def accept(dialog):
    wait_until(lambda: dialog.ok.isEnabled() or getattr(dialog, "outcome", None))
    assert dialog.ok.isEnabled(), [found.problem for found in dialog.outcome.findings]
    click(dialog.ok)


def pick(choice, text):
    index = choice.findText(text, Qt.MatchFlag.MatchContains)
    assert index >= 0, text
    choice.setCurrentIndex(index)
    choice.activated.emit(index)


def covering(scope, product_pages=True):
    """An answer to the dialog of the PDF report."""

    def answer(dialog):
        pick(dialog.scope, scope)
        dialog.product_pages.setChecked(product_pages)
        click(dialog.ok)

    return answer


def cells(view):
    model = view.model()
    columns = range(model.columnCount())
    return [
        [model.index(row, column).data() for column in columns] for row in range(model.rowCount())
    ]


class Planner:
    """`messages` collects the text of every message box."""

    def __init__(self):
        self.window = MainWindow()
        self.document = self.window.document
        self.messages = []

    @property
    def scenario(self):
        return self.document.current.scenario

    @property
    def names(self):
        self.window.frame.turn_to(self.window.product)
        return [row[0] for row in cells(self.window.product.scenarios)]

    def launch(self, path, *answers):
        finish = self.window.storage.open_at_launch(path)
        self.window.resize(1366, 730)
        self.window.show()
        self.answering(finish, *answers)

    def leave(self):
        self.document.settle = lambda: True
        if self.window.isVisible():
            self.answering(self.window.close, *["Discard"] * self.document.modified)
        self.window.deleteLater()

    def choose(self, text, *answers):
        """Trigger the menu item with this text, and answer the dialogs that follow."""
        actions = self.window.findChildren(QAction)
        (action,) = (a for a in actions if a.text().replace("&", "").rstrip("…") == text)
        assert action.isEnabled()
        self.answering(action.trigger, *answers)

    def answering(self, act, *answers):
        """An answer is a button's text, one or more paths, or a function that works the dialog."""
        waiting, failures, seen = list(answers), [], []

        def look():
            dialog = QApplication.activeModalWidget()
            if dialog is None or isinstance(dialog, QProgressDialog) or dialog in seen:
                return
            seen.append(dialog)
            # A timer does not fire again while its slot runs, and the answer may open dialogs.
            QTimer.singleShot(0, lambda: respond(dialog))

        def respond(dialog):
            try:
                if isinstance(dialog, QMessageBox):
                    self.messages.append(dialog.text())
                assert waiting, f"unexpected dialog: {dialog.windowTitle()} {self.messages}"
                self.answer(dialog, waiting.pop(0))
            except BaseException as failure:
                failures.append(failure)
                dialog.done(0)

        timer = QTimer(interval=5)
        timer.timeout.connect(look)
        timer.start()
        try:
            act()
            wait_until(lambda: failures or not waiting)
        finally:
            timer.stop()
        if failures:
            raise failures[0]

    def press(self, keys):
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)
        QTest.keySequence(QApplication.focusWidget(), keys)

    def type(self, name, text, finish=True):
        self.window.frame.turn_to(self.window.product)
        self.window.product.editor.reveal(name)
        type_into(field := self.window.product.editor.fields[name], text, finish)
        return field

    def unfold(self, title):
        (heading,) = (h for h in self.window.findChildren(Heading) if h.title == title)
        heading.setChecked(True)

    def select(self, *rows):
        self.window.frame.turn_to(self.window.product)
        view = self.window.product.scenarios
        for count, row in enumerate(rows):
            modifier = (
                Qt.KeyboardModifier.ControlModifier if count else Qt.KeyboardModifier.NoModifier
            )
            place = view.visualRect(view.model().index(row, 0)).center()
            QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, place)

    def solve(self, item="Plan Selected"):
        self.choose(item)
        wait_until(lambda: not self.window.solving.worker.busy)

    def page(self, kind):
        """Click a page's title, and wait for its work."""
        page, bar = self.window.findChild(kind), self.window.frame.bar
        place = bar.tabRect(self.window.frame.pages.index(page)).center()
        QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=place)
        QApplication.processEvents()
        wait_until(lambda: page.built and not any(w.busy for w in page.findChildren(Worker)))
        return page

    def tab(self, kind):
        """Bring a tab forward, and wait for its work."""
        self.page(ProductPage)
        tab = self.window.findChild(kind)
        for group in self.window.findChildren(QTabWidget):
            for page in map(group.widget, range(group.count())):
                if page is tab or page.isAncestorOf(tab):
                    group.setCurrentWidget(page)
        QApplication.processEvents()
        wait_until(lambda: tab.built and not tab.worker.busy)
        return tab

    def answer(self, dialog, answer):
        if isinstance(answer, Path):
            assert isinstance(dialog, QFileDialog)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
            dialog.accept()
        elif isinstance(answer, list):
            dialog.setDirectory(str(answer[0].parent))
            names = " ".join(f'"{path.name}"' for path in answer)
            dialog.findChild(QLineEdit, "fileNameEdit").setText(names)
            dialog.accept()
        elif isinstance(answer, str):
            (button,) = (b for b in dialog.buttons() if b.text().replace("&", "") == answer)
            click(button)
        else:
            answer(dialog)
