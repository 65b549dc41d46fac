"""The page of a lesson, at the top of the sidebar."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton

from pwviz.gui.style.theme import GAP
from pwviz.gui.style.widgets import STRETCH, Command, OneLine, Text, button, column, row
from pwviz.teaching.lessons import Lesson


class LessonCard(QFrame):
    turned = Signal(int)
    left = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.course, self.place = OneLine("muted", 0.85, bold=True), Text(tone="muted", scale=0.9, wrap=False)
        self.title, self.text = Text(scale=1.1, bold=True), Text()
        self.back = Command(
            self,
            "&Previous page",
            "The lesson's previous page",
            lambda: self.turned.emit(-1),
            "PgUp",
            icon="chevron-left",
        )
        self.onward = Command(self, "&Next page", "The lesson's next page", lambda: self.turned.emit(1), "PgDown")
        self.leave = Command(
            self, "&Leave the lesson", "End the lesson, and keep its graph", self.left.emit, icon="close"
        )
        self.next_button = QPushButton()
        self.next_button.setDefault(True)
        self.next_button.setToolTip(self.onward.toolTip())
        self.next_button.clicked.connect(self.onward.trigger)
        head = row(self.course, button(self.leave))
        head.setStretch(0, 1)
        self.setLayout(
            column(
                head,
                row(button(self.back), self.next_button, STRETCH, self.place),
                self.title,
                self.text,
                spacing=2 * GAP,
            )
        )
        self.setContentsMargins(0, 0, 0, 3 * GAP)
        self.show_page(None, 0)

    def show_page(self, lesson: Lesson | None, number: int) -> None:
        self.setVisible(lesson is not None)
        for command in (self.onward, self.leave):
            command.setEnabled(lesson is not None)
        self.back.setEnabled(lesson is not None and number > 0)
        if lesson:
            self.course.say(lesson.title.upper())
            self.place.say(f"{number + 1} of {len(lesson.pages)}")
            self.title.say(lesson.pages[number].title)
            self.text.say(lesson.pages[number].text)
            self.next_button.setText("Next" if number + 1 < len(lesson.pages) else "Finish")
