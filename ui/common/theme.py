"""The light and the dark look. Widgets find theirs from their palette, so they follow a change."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPainter, QPalette, QPen
from PySide6.QtWidgets import QApplication, QWidget

from exmor.levels import COLOURS, Level
from exmor.text.assistance import Highlight
from exmor.text.diagnostics import Severity


@dataclass(frozen=True)
class Colours:
    """The colours of one theme.

    No meaning rests on hue alone: a word, a shape or a line style always says the same.
    """

    is_dark: bool
    window: str
    base: str
    text: str
    faint: str
    line: str
    accent: str
    lit: str
    unlit: str
    obstacle: str
    wall: str
    error: str
    warning: str
    keyword: str
    value: str

    def of_level(self, level: Level | None) -> QColor:
        return QColor(COLOURS[level]).lighter(135 if self.is_dark else 100)

    def of_severity(self, severity: Severity) -> str:
        return {
            Severity.ERROR: self.error,
            Severity.WARNING: self.warning,
            Severity.NOTE: self.faint,
        }[severity]

    def of_highlight(self, style: Highlight) -> str:
        colours = {Highlight.COMMENT: self.faint, Highlight.KEYWORD: self.keyword}
        colours |= {Highlight.SIGNAL: self.accent, Highlight.VALUE: self.value}
        return colours.get(style, self.text)


LIGHT = Colours(
    is_dark=False,
    window="#f0f2f5",
    base="#ffffff",
    text="#1d2329",
    faint="#646d78",
    line="#d9dde3",
    accent="#0062a3",
    lit="#ffe58f",
    unlit="#e3e7ec",
    obstacle="#c5cad1",
    wall="#444b54",
    error="#c43c00",
    warning="#946200",
    keyword="#96407e",
    value="#00705a",
)
DARK = Colours(
    is_dark=True,
    window="#282c33",
    base="#1b1e23",
    text="#e4e7eb",
    faint="#99a2ad",
    line="#3a4049",
    accent="#6cbcf0",
    lit="#5c4a08",
    unlit="#353b44",
    obstacle="#4a515b",
    wall="#b4bbc5",
    error="#ff8f5e",
    warning="#e8b73a",
    keyword="#e3a0cf",
    value="#62d6b4",
)
HUES = ("#0087cf", "#d55e00", "#009e73", "#cc79a7", "#b08000")  # for curves, in either theme
LAMP = "#f0c419"


def colours_of(widget: QWidget) -> Colours:
    """The theme that a widget is shown in."""
    return DARK if widget.palette().window().color().lightness() < 128 else LIGHT


def apply_theme(name: str) -> None:
    """Give the whole application the theme of that name: light, dark or system."""
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    colours = DARK if name == "dark" or (name == "system" and system_is_dark) else LIGHT
    palette, role = QPalette(QColor(colours.window), QColor(colours.window)), QPalette.ColorRole
    for text in (role.WindowText, role.Text, role.ButtonText, role.ToolTipText):
        palette.setColor(text, QColor(colours.text))
        palette.setColor(QPalette.ColorGroup.Disabled, text, translucent(colours.faint, 0.7))
    for each, colour in {
        role.Base: colours.base,
        role.AlternateBase: colours.window,
        role.ToolTipBase: colours.base,
        role.Highlight: colours.accent,
        role.Accent: colours.accent,
        role.HighlightedText: colours.base,
        role.Link: colours.accent,
        role.PlaceholderText: colours.faint,
        role.Button: colours.line if colours.is_dark else colours.window,
    }.items():
        palette.setColor(each, QColor(colour))
    QApplication.setPalette(palette)


def apply_text_size(percent: int) -> None:
    font = QFont(_system_font())
    font.setPointSizeF(font.pointSizeF() * percent / 100)
    QApplication.setFont(font)


def code_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setStyleHint(QFont.StyleHint.Monospace)
    font.setPointSizeF(QApplication.font().pointSizeF() * 1.1)
    return font


def translucent(colour: str | QColor, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def pen(colour: str | QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    """A pen with round ends that is `width` pixels wide at any zoom."""
    result = QPen(QColor(colour), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
    result.setCosmetic(True)
    return result


def set_style(painter: QPainter, outline: QPen | None, fill: str | QColor | None) -> None:
    """Set the pen and the brush for the next shapes. With None, that part is not drawn."""
    painter.setPen(Qt.PenStyle.NoPen if outline is None else outline)
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else QColor(fill))


@cache
def _system_font() -> QFont:
    """The application's font as it was before any change of the text size."""
    return QApplication.font()
