"""A large GeoPackage is read and written by other means than a small one, and must come out the same."""

import sqlite3
from contextlib import closing
from itertools import cycle

import pandas as pd
import pytest
from gradeline.processing_provider import geopackage
from gradeline.processing_provider.direct_read import WORTH_IT
from osgeo import ogr, osr
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTime
from qgis_support import ORIGIN, read, write
from shapely import LineString, Point, box


def test_a_large_geopackage_reads_the_same_as_any_other_layer(process, tmp_path):
    count = 2100
    values = {
        'odd "name"': [None if i % 7 else f"é{i}" for i in range(count)],
        "real": [None if i % 3 else i / 7 for i in range(count)],
        "whole": range(count),
        "flag": [bool(i % 2) for i in range(count)],
    }
    points = write(tmp_path / "points.gpkg", [Point(i, 0) for i in range(count)], **values)
    layer = QgsVectorLayer(points)
    assert layer.dataProvider().deleteFeatures([1, 50])
    area = write(tmp_path / "area.gpkg", [box(0, -1, 100, 1)])
    direct = read(process("policyareas", INPUT=points, TAFS=area)["OUTPUT"])
    through_qgis = read(
        process("policyareas", INPUT=layer.materialize(QgsFeatureRequest()), TAFS=area)["OUTPUT"]
    )
    pd.testing.assert_frame_equal(direct, through_qgis)
    assert list(direct.whole[:2]) == [1, 2]
    # Edits that are not saved yet count too.
    layer.startEditing()
    layer.changeAttributeValue(2, layer.fields().indexOf("whole"), -5)
    assert read(process("policyareas", INPUT=layer, TAFS=area)["OUTPUT"]).whole[0] == -5
    layer.rollBack()


def test_a_large_geopackage_is_written_as_gdal_would_write_it(process, tmp_path):
    count = 2100
    shapes = [None if i == 7 else LineString([(i, 0), (i + 0.5, i % 9 + 1)]) for i in range(count)]
    values = {'odd "name"': [None if i % 7 else f"é'{i}" for i in range(count)], "whole": range(count)}
    inputs = {
        "INPUT": write(tmp_path / "lines.gpkg", shapes, **values),
        "TAFS": write(tmp_path / "area.gpkg", [box(0, -1, 100, 1)]),
    }
    direct = process("policyareas", **inputs)["OUTPUT"]
    by_gdal = process("policyareas", **inputs, OUTPUT=tmp_path / "out.sqlite")["OUTPUT"]
    assert (
        read(direct).drop(7).to_wkt().fillna("").to_numpy().tolist()
        == read(by_gdal).drop(7).to_wkt().fillna("").to_numpy().tolist()
    )
    assert read(direct).geometry[7] is None

    layer = QgsVectorLayer(direct)
    assert (layer.featureCount(), layer.extent()) == (count, QgsVectorLayer(inputs["INPUT"]).extent())
    x, y = ORIGIN

    def found():
        return sorted(f["whole"] for f in layer.getFeatures(QgsRectangle(x + 49.9, y - 1, x + 51.1, y + 20)))

    assert found() == [50, 51]
    # The index and the count still follow edits.
    assert layer.dataProvider().deleteFeatures([51])
    assert layer.dataProvider().changeGeometryValues({1: layer.getFeature(52).geometry()})
    assert (found(), QgsVectorLayer(direct).featureCount()) == ([0, 51], count - 1)


COLUMNS = {
    "laid": (ogr.OFTDate, ogr.OFSTNone, "1998/03/07"),
    "seen": (ogr.OFTDateTime, ogr.OFSTNone, "2020/11/05 14:30:15+00"),
    "lined": (ogr.OFTInteger, ogr.OFSTBoolean, 1),
    "note": (ogr.OFTString, ogr.OFSTJSON, '{"a":[1,2]}'),
}


def inventory(path, declared, shape, columns):
    """Every third feature has no values."""
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(2223)
    file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    table = file.CreateLayer("assets", crs, declared)
    table.CreateField(ogr.FieldDefn("row", ogr.OFTInteger))
    for name in columns:
        field = ogr.FieldDefn(name, COLUMNS[name][0])
        field.SetSubType(COLUMNS[name][1])
        table.CreateField(field)
    table.StartTransaction()
    for row in range(WORTH_IT + 10):
        feature, (x, y) = ogr.Feature(table.GetLayerDefn()), (ORIGIN[0] + 10 * row, ORIGIN[1])
        feature.SetGeometry(
            ogr.CreateGeometryFromWkt(shape.format(a=f"{x} {y}", b=f"{x + 2} {y + 2}", c=f"{x + 4} {y}"))
        )
        feature["row"] = row
        for name in columns if row % 3 else ():
            feature[name] = COLUMNS[name][2]
        table.CreateFeature(feature)
    table.CommitTransaction()
    return str(path)


def stored(path):
    layer = QgsVectorLayer(path)
    rows = [(row.attributes(), row.geometry().asWkt()) for row in layer.getFeatures()]
    return layer.wkbType(), layer.extent(), [(f.name(), f.typeName()) for f in layer.fields()], rows


@pytest.mark.parametrize(
    ("declared", "shape", "columns"),
    [
        (ogr.wkbMultiPolygon, "POLYGON(({a},{b},{c},{a}))", ()),
        (ogr.wkbLineString, "LINESTRING({a},{b})", ("note",)),
        (ogr.wkbLineString, "LINESTRING({a},{b})", ("laid", "seen", "lined")),
        (ogr.wkbLineStringZM, "LINESTRING ZM({a} 1 2,{b} 3 4)", ()),
        (ogr.wkbMultiCurve, "MULTICURVE(CIRCULARSTRING({a},{b},{c}))", ()),
    ],
)
def test_every_kind_of_value_and_shape_is_as_qgis_alone_gives_it(
    process, tmp_path, monkeypatch, declared, shape, columns
):
    assets = inventory(tmp_path / "assets.gpkg", declared, shape, columns)
    area = write(tmp_path / "area.gpkg", [box(0, -5, 100, 5)])
    monkeypatch.setattr(geopackage, "_APPENDED", 700)
    large = process("policyareas", INPUT=assets, TAFS=area, OUTPUT=tmp_path / "large.gpkg")["OUTPUT"]
    for module in ("geopackage", "direct_read"):
        monkeypatch.setattr(f"gradeline.processing_provider.{module}.WORTH_IT", 10**9)
    plain = process("policyareas", INPUT=assets, TAFS=area, OUTPUT=tmp_path / "plain.gpkg")["OUTPUT"]
    assert stored(large) == stored(plain)
    x, y = ORIGIN
    found = QgsVectorLayer(large).getFeatures(QgsRectangle(x + 15_000, y - 1, x + 15_015, y + 3))
    assert sorted(row["row"] for row in found) == [1500, 1501]
    with closing(sqlite3.connect(large)) as database:
        assert database.execute("SELECT rtreecheck('rtree_large_geom')").fetchone() == ("ok",)


def test_only_the_selected_features_of_a_large_layer_are_read(tmp_path):
    layer = QgsVectorLayer(inventory(tmp_path / "assets.gpkg", ogr.wkbPoint, "POINT({a})", ()))
    context = QgsProcessingContext()
    context.temporaryLayerStore().addMapLayer(layer)
    layer.selectByIds([3, 900])
    selected = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    area = write(tmp_path / "area.gpkg", [box(0, -5, 100, 5)])
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("gradeline:policyareas")
    values = {"INPUT": selected, "TAFS": area, "OUTPUT": str(tmp_path / "out.gpkg")}
    output = read(algorithm.run(values, context, QgsProcessingFeedback())[0]["OUTPUT"])
    assert dict(zip(output["row"], output.tafs)) == {2: 1, 899: 0}


@pytest.mark.parametrize("others", ["", "&field=laid:date"])
def test_a_time_of_day_is_kept_as_in_a_small_geopackage(process, tmp_path, others):
    area, times = write(tmp_path / "area.gpkg", [box(0, -5, 100, 5)]), []
    for count in (3, WORTH_IT + 1):
        layer = QgsVectorLayer(f"Point?crs=EPSG:2223&field=seen:time{others}", "visits", "memory")
        features = [QgsFeature(layer.fields()) for _ in range(count)]
        for feature, time in zip(features, cycle([QTime(14, 5, 9), QTime(0, 0, 1, 250), None])):
            feature.setGeometry(QgsGeometry.fromWkt(Point(ORIGIN).wkt))
            feature["seen"] = time
        layer.dataProvider().addFeatures(features)
        times.append(list(read(process("policyareas", INPUT=layer, TAFS=area)["OUTPUT"]).seen.fillna("")[:3]))
    assert times == [["14:05:09", "00:00:01.250", ""]] * 2
