"""The light and the dark theme, for the widgets."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from viz.style import DARK, LIGHT, THEMES, Theme

Role = QPalette.ColorRole


def chosen(name: str) -> Theme:
    """The theme "light" or "dark"; for any other name, the one that suits the desktop."""
    dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return THEMES.get(name, DARK if dark else LIGHT)


def apply(theme: Theme, window: QWidget) -> None:
    """Give the application the palette of a theme, and a window its style sheet."""
    palette = QPalette(QColor(theme.panel), QColor(theme.panel))
    colors = {
        theme.text: (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText),
        theme.background: (Role.Base, Role.ToolTipBase, Role.HighlightedText),
        theme.force: (Role.Highlight, Role.Link),
        theme.panel: (Role.AlternateBase,),
        theme.edge: (Role.PlaceholderText,),
    }
    for color, roles in colors.items():
        for role in roles:
            palette.setColor(role, QColor(color))
    for role in colors[theme.text]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(theme.edge))
    QApplication.setPalette(palette)
    window.setStyleSheet(_style_sheet(theme))


def _style_sheet(theme: Theme) -> str:
    line = QColor(theme.edge)
    line.setAlpha(120)
    border = line.name(QColor.NameFormat.HexArgb)
    paper, accent = theme.background, theme.force
    role_colors = "".join(
        f"QLabel[role='{role}'] {{ color: {theme.color(role)} }}"
        f"QLabel[role='{role} badge'] {{ background: {theme.color(role)}; color: {paper};"
        "font-weight: bold; border-radius: 4px }"
        for role in ("faint", "good", "fault", "unwanted", "redundant", "text")
    )
    return f"""{role_colors}
        QLabel[role='heading'] {{ font-weight: bold; padding-top: 6px; qproperty-indent: 0 }}
        QLabel[role='title'] {{ font-weight: bold; font-size: 15px }}
        QPushButton {{ background: {paper}; border: 1px solid {border}; border-radius: 4px;
            padding: 5px 7px }}
        QPushButton:hover, QPushButton:focus {{ border-color: {accent} }}
        QPushButton:disabled {{ background: transparent; color: {theme.edge} }}
        QPushButton::menu-indicator {{ subcontrol-position: right center; right: 4px }}
        QPushButton:checked, QPushButton[role='main']:enabled {{ background: {accent};
            border-color: {accent}; color: {paper}; font-weight: bold }}
        QToolBar {{ border: none; border-bottom: 1px solid {border}; spacing: 2px }}
        QToolBar QToolButton {{ border: none; border-bottom: 3px solid transparent;
            padding: 6px 10px 4px }}
        QToolBar QToolButton:hover {{ background: {paper} }}
        QToolBar QToolButton:checked {{ border-color: {accent}; color: {accent} }}
        QCheckBox::indicator:unchecked {{ border: 1px solid {theme.edge}; background: {paper} }}
        QToolButton[role='tile'], QToolButton[role='parallel tile'] {{ background: white;
            color: {LIGHT.text}; border: 2px solid white; border-radius: 5px; font-size: 11px }}
        QToolButton[role='parallel tile'] {{ border-color: {LIGHT.force} }}
        QToolButton[role~='tile']:hover, QToolButton[role~='tile']:focus {{
            border-color: {theme.selected} }}
    """
