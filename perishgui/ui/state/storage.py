"""New, Open and Save, and what the window opens at launch."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication, QSessionManager
from PySide6.QtWidgets import QWidget

from perishgui.files.disk import is_file, same_file
from perishgui.files.project.examples import read_example
from perishgui.files.project.project_file import SUFFIX, read_project
from perishgui.files.project.sharing import Version, read_version, save_merged
from perishgui.model.catalogue import repeats_note
from perishgui.project import Project
from perishgui.ui.kit import preferences
from perishgui.ui.kit.prompts import CANCEL, ask, file_to_open, file_to_save, warn
from perishgui.ui.kit.worker import wait_for
from perishgui.ui.state.document import Document
from perishgui.ui.state.file_watch import FileWatch
from perishgui.ui.state.recovery import Autosave, Origin, abandoned_slots

SHOP = "The tutorial's shop, with a ledger (made up)"
EXAMPLES = {
    "Grocery range (illustrative)": "grocery",
    SHOP: "shop",
    "The paper's Table 1": "paper-table-1",
}
_FILTER = f"perishgui projects (*{SUFFIX})"


class Storage(QObject):
    """`stop_work` is called before another project replaces the open one."""

    def __init__(self, window: QWidget, document: Document, stop_work: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._document, self._stop_work = window, document, stop_work
        self.watch = FileWatch(window, document)
        self._given_up: Project | None = None
        self.autosave = Autosave(document, self._origin)
        application = QGuiApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.commitDataRequest.connect(self.before_logging_off)

    def open_at_launch(self, path: Path | None) -> Callable[[], None]:
        """Do what is quick, and return what must wait until the window shows."""
        last = next(iter(preferences.recent_files()), None)
        path = path or (last if last and is_file(last) else None)
        if not path:
            self._load_example(next(iter(EXAMPLES)))

        def finish() -> None:
            if not self._recover() and path and not self.open(path):
                self._load_example(next(iter(EXAMPLES)))

        return finish

    def new(self) -> None:
        if self.may_close():
            self._load(Project(units=self._document.units), None, "Untitled")

    def choose_and_open(self) -> None:
        if path := file_to_open(self._window, "Open a project", f"{_FILTER};;All files (*)"):
            self.open(path)

    def open(self, path: Path) -> bool:
        if not self.may_close():
            return False
        opened = wait_for(self._window, "Opening", partial(read_version, path))
        if opened:
            self._load(opened.project, path.resolve(), path.stem, opened)
            preferences.add_recent_file(path)
            if note := repeats_note(opened.project.scenarios):
                warn(self._window, note)
        return opened is not None

    def open_example(self, title: str) -> None:
        if self.may_close():
            self._load_example(title)

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        self._document.settle()
        if not self.watch.catch_up():
            return False
        if loss := self.watch.loss:
            question = f"{path.name} has changed on disk since you opened it. {loss}"
            answer = ask(self._window, question, "Save As…", "Replace", CANCEL)
            if answer != "Replace":
                return answer != CANCEL and self.save_as()
        return self.write(path)

    def save_as(self) -> bool:
        name = self._document.title + SUFFIX
        chosen = file_to_save(self._window, "Save the project", name, [_FILTER])
        return chosen is not None and self.write(chosen[0])

    def may_close(self) -> bool:
        """Whether the open project may go, after offering to save it."""
        self._document.settle()
        if not self._document.modified or self._document.project is self._given_up:
            return True
        question = f"Save the changes to “{self._document.title}”?"
        answer = ask(self._window, question, "Save", "Discard", CANCEL)
        return answer == "Discard" or (answer == "Save" and self.save())

    def before_logging_off(self, session: QSessionManager) -> None:
        """The window stays open, since another program may yet cancel the logging off."""
        self._document.settle()
        # The system may not allow the question, or not wait for its answer.
        self.autosave.write_now()
        if not self._document.modified or not session.allowsInteraction():
            return
        if self.may_close():
            self._given_up = self._document.project
            self.autosave.discard()
            session.release()
        else:
            session.cancel()

    def write(self, path: Path) -> bool:
        self._document.settle()
        project, own = self._document.project, self._document.path
        base = self.watch.version if own and same_file(own, path) else None
        with self.watch.paused():
            written = wait_for(self._window, "Saving", partial(save_merged, project, path, base))
        if written:
            self.watch.follow(written)
            if written.project is not project:
                self._document.take_in(written.project, project)
            self._document.mark_saved(written.project, path.resolve())
            preferences.add_recent_file(path)
        return written is not None

    def _load_example(self, title: str) -> None:
        self._load(read_example(EXAMPLES[title], date.today()), None, title)

    def _load(
        self,
        project: Project,
        path: Path | None,
        title: str,
        version: Version | None = None,
        saved: bool = True,
    ) -> None:
        self._stop_work()
        self.watch.follow(version)
        self._document.load(project, path, title, saved)

    def _origin(self) -> Origin:
        stamp = self.watch.version.fingerprint if self.watch.version and not self.watch.loss else ""
        return Origin(self._document.title, str(self._document.path or ""), stamp)

    def _recover(self) -> bool:
        for slot in abandoned_slots():
            title, path, stamp = slot.origin
            question = (
                f"perishgui closed unexpectedly with unsaved changes to “{title}”, last kept on "
                f"{slot.written:%Y-%m-%d at %H:%M}. Recover them?"
            )
            answer = ask(self._window, question, "Recover", "Discard", "Later")
            read = partial(read_project, slot.path)
            if answer == "Recover" and (project := wait_for(self._window, "Recovering", read)):
                self._load(project, Path(path) if path else None, title, saved=False)
                self.watch.rejoin(stamp)
                self.autosave.adopt(slot)
                return True
            if answer == "Discard":
                slot.discard()
            slot.release()
        return False
