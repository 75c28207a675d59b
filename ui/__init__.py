"""What users see: the menu, the dock, the sample project, the template, styles and icons."""

from pathlib import Path

from qgis.PyQt.QtGui import QIcon


def icon() -> QIcon:
    return QIcon(str(Path(__file__).with_name("icons") / "gradeline.svg"))
