"""The manual's window: every Markdown page under one folder, read without a network."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QTreeWidgetItem, QVBoxLayout, QWidget

from railsched_gui.views.app.help.manual_page import ManualPage
from railsched_gui.views.kit.rows import Rows
from railsched_gui.views.kit.text import plain_label
from railsched_gui.views.kit.theme import theme
from railsched_gui.views.kit.widgets import icon_button, named

_FIRST_PAGES = "README.md", "guide.md"
_LINK = re.compile(r"\]\(([^)#]+\.md)")


def pages_in(folder: Path) -> dict[Path, str]:
    """Each page's text: the first page, then those it links to in that order, then the rest."""
    paths = sorted(folder.rglob("*.md"))
    texts = {path.resolve(): path.read_text(encoding="utf-8") for path in paths}
    firsts = ((folder / name).resolve() for name in _FIRST_PAGES)
    order = [path for path in firsts if path in texts][:1]
    order += [(folder / link).resolve() for path in order for link in _LINK.findall(texts[path])]
    return {path: texts[path] for path in (*order, *texts) if path in texts}


class Manual(QDialog):
    def __init__(self, parent: QWidget, folder: Path) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Railsched manual")
        self._folder, self._texts = folder.resolve(), pages_in(folder)
        self._items: dict[Path, QTreeWidgetItem] = {}
        self._trail: list[tuple[Path, int]] = []
        self.page, self.note = ManualPage(), plain_label(role="muted", wrap=True)
        self.search = named(QLineEdit(placeholderText="Search the manual"), "Search the manual")
        self.contents = Rows("Pages", ["Page"])
        self.contents.setHeaderHidden(True)
        self.contents.setFixedWidth(230)
        self.back = icon_button("back", "Back", self._go_back)
        top, side, layout = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        top.addWidget(self.back)
        top.addWidget(self.search)
        side.addLayout(top)
        side.addWidget(self.contents, 1)
        side.addWidget(self.note)
        layout.addLayout(side)
        layout.addWidget(self.page, 1)
        self.page.anchorClicked.connect(self.follow)
        self.contents.chosen.connect(self._choose)
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Back, self, self._go_back)
        theme().changed.connect(self._recolour)
        room = parent.screen().availableGeometry()
        self.resize(min(1040, room.width() - 40), min(800, room.height() - 110))
        self._list()
        self._show(next(iter(self._texts)))
        self.page.setFocus()

    def follow(self, link: QUrl) -> None:
        """A web address goes to the browser, and a file that is no page to the desktop."""
        if not link.isRelative():
            QDesktopServices.openUrl(link)
            return
        path = (self.page.path.parent / link.path()).resolve() if link.path() else self.page.path
        if (path / "README.md").is_file():
            path /= "README.md"
        if path.suffix == ".md" and path.is_file():
            self._visit(path)
            self.page.go_to(link.fragment())
        elif path.exists():
            # The folder, since the desktop might run a script rather than show it.
            QDesktopServices.openUrl(QUrl.fromLocalFile(path if path.is_dir() else path.parent))
        else:
            self.note.setText(f"{path.name} is in Railsched's source, not in this installation.")

    def _list(self) -> None:
        wanted = self.search.text().casefold().split()
        self.contents.clear()
        self._items = {}
        groups: dict[Path, QTreeWidgetItem | None] = {self._folder: None}
        for path, text in self._texts.items():
            if all(word in text.casefold() for word in wanted):
                if path.parent not in groups:
                    name = path.parent.name.replace("-", " ").capitalize()
                    groups[path.parent] = self.contents.add([name])
                title = text.lstrip().partition("\n")[0].lstrip("# ") or path.stem
                self._items[path] = self.contents.add([title], path, groups[path.parent])
        self.contents.expandAll()
        self.note.setText("" if self._items else "No page has those words.")

    def _find_next(self) -> None:
        """On this page and, past its end, on the next that has the words."""
        if self._items and not (self.page.path in self._items and self._find_here()):
            paths = list(self._items)
            place = paths.index(self.page.path) + 1 if self.page.path in paths else 0
            self._choose(paths[place % len(paths)])

    def _find_here(self) -> bool:
        words = self.search.text().split()
        return bool(words) and (self.page.find(" ".join(words)) or self.page.find(words[0]))

    def _choose(self, path: Path) -> None:
        self._visit(path)
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self._find_here()

    def _visit(self, path: Path) -> None:
        self._trail.append((self.page.path, self.page.verticalScrollBar().value()))
        self._show(path)

    def _go_back(self) -> None:
        if self._trail:
            self._show(*self._trail.pop())

    def _recolour(self) -> None:
        self._show(self.page.path, self.page.verticalScrollBar().value())

    def _show(self, path: Path, scrolled: int = 0) -> None:
        self.page.show_page(path)
        self.page.verticalScrollBar().setValue(scrolled)
        self.back.setEnabled(bool(self._trail))
        self.note.clear()
        if path in self._items:
            self.contents.setCurrentItem(self._items[path])
        else:
            self.contents.clearSelection()
