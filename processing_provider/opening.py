"""Opens a file's layer for Gradeline's own use."""

from __future__ import annotations

from qgis.core import QgsVectorLayer


def open_bare(uri: str, name: str = "") -> QgsVectorLayer:
    """With no style loaded, and no question to the user about a missing CRS."""
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True
    return QgsVectorLayer(uri, name, "ogr", options)
