"""Qt's painter as a surface for figures, and text in boxes for the panels that paint themselves."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPaintDevice, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QApplication

from pwviz.figure.surface import Anchor, Floats, Pen, Surface, Type
from pwviz.graph.model import Point
from pwviz.gui.style.theme import theme

BODY, STRONG, SMALL = Type(13), Type(13, bold=True), Type(11)
_SHARE_LEFT_OF_ANCHOR = {"left": 0, "center": 0.5, "right": 1}
_MOST_SMOOTH_LINES = 1500


class QtSurface(Surface):
    def __init__(self, painter: QPainter) -> None:
        super().__init__(theme())
        self.painter = painter
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _lines(self, ends: Floats, pen: Pen) -> None:
        # Qt draws hairlines many times faster than any others.
        self.painter.setPen(_pen(pen._replace(width=0) if len(ends) > _MOST_SMOOTH_LINES and pen.width < 2 else pen))
        self.painter.drawLines([QLineF(*line) for line in ends.tolist()])

    def _boxes(self, boxes: Floats, rounding: float, fill: str | None, outline: Pen | None) -> None:
        self.painter.setPen(_pen(outline) if outline else Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
        for box in boxes.tolist():
            self.painter.drawRoundedRect(QRectF(*box), rounding, rounding)

    def curve(self, start: Point, control: Point, end: Point, pen: Pen) -> None:
        path = QPainterPath(QPointF(*start))
        path.quadTo(QPointF(*control), QPointF(*end))
        self.painter.strokePath(path, _pen(pen))

    def polygon(self, corners: Sequence[Point], fill: str) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(fill))
        self.painter.drawPolygon([QPointF(*corner) for corner in corners])

    def text(self, at: Point, text: str, color: str, face: Type, anchor: Anchor = "center") -> None:
        self.painter.setFont(font_of(face))
        self.painter.setPen(QColor(color))
        left = at[0] - text_width(text, face) * _SHARE_LEFT_OF_ANCHOR[anchor]
        self.painter.drawText(QPointF(left, at[1] + _metrics(face).capHeight() / 2), text)

    def text_width(self, text: str, face: Type) -> float:
        return text_width(text, face)

    def paragraph(self, box: QRectF, text: str, color: str, face: Type = BODY) -> None:
        self.painter.setFont(font_of(face))
        self.painter.setPen(QColor(color))
        self.painter.drawText(box, Qt.TextFlag.TextWordWrap, text)


@contextmanager
def painting(device: QPaintDevice) -> Iterator[QtSurface]:
    with QPainter(device) as painter:
        yield QtSurface(painter)


@lru_cache(maxsize=2**14)
def text_width(text: str, face: Type = BODY) -> float:
    return _metrics(face).horizontalAdvance(text)


def paragraph_height(text: str, width: float, face: Type = BODY) -> float:
    return _metrics(face).boundingRect(QRectF(0, 0, width, 1e6), Qt.TextFlag.TextWordWrap, text).height() if text else 0


@lru_cache(maxsize=64)
def font_of(face: Type) -> QFont:
    made = QApplication.font()
    made.setPixelSize(max(1, round(face.size)))
    made.setBold(face.bold)
    return made


@lru_cache(maxsize=64)
def _metrics(face: Type) -> QFontMetricsF:
    return QFontMetricsF(font_of(face))


@lru_cache(maxsize=512)
def _pen(pen: Pen) -> QPen:
    made = QPen(QColor(pen.color), pen.width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
    if pen.dashes:
        made.setDashPattern(list(pen.dashes))
    return made
