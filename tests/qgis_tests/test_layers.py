"""What happens to a layer on its way in and out."""

import subprocess
import sys

import pytest
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate
from qgis_support import read, write
from shapely import LineString
from support import ROOT


def memory(definition, rows):
    layer = QgsVectorLayer(definition, "pipes", "memory")
    for wkt, attributes in rows:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(attributes)
        assert layer.dataProvider().addFeatures([feature])[0]
    return layer


def test_attributes_are_carried_through_and_clashes_get_a_suffix(process):
    fields = "field=fid:integer&field=rise:integer&field=SLOPE:string"
    fields += "&field=built:date&field=units:integer&field=Shape:string"
    rows = [
        (f"LineString({x} 0, {x} 100)", [7, 24, "steep", QDate(1999, 5, 4), 12, "round"])
        for x in (9e5, 9.1e5)
    ]
    links = read(
        process("buildnetwork", PIPES=memory(f"LineString?crs=EPSG:2223&{fields}", rows))["OUTPUT_LINKS"]
    )
    assert len(links) == 2
    carried = links.iloc[0][["fid_src", "SLOPE_src", "units_src", "Shape_src", "units"]]
    assert list(carried) == [7, "steep", 12, "round", "us"]
    assert str(links.built[0]).startswith("1999-05-04")


def test_a_curve_is_measured_along_its_arc(process):
    arc = "CircularString ZM (900000 520000 101 0, 900070.7107 520029.2893 100.5 0, 900100 520100 100 0)"
    pipes = memory("CircularStringZM?crs=EPSG:2223&field=rise:integer", [(arc, [24])])
    link = read(process("buildnetwork", PIPES=pipes)["OUTPUT_LINKS"]).iloc[0]
    assert link["length"] == pytest.approx(157.08, abs=0.01)
    assert link.curve == pytest.approx(90, abs=2)
    assert (link.inv_up, link.inv_dn) == (101, 100)


def test_other_formats_get_their_style_beside_them(process, tmp_path):
    pipes = write(tmp_path / "pipes.gpkg", [LineString([(0, 0), (0, 100)])], rise=[24])
    process("buildnetwork", PIPES=pipes, OUTPUT_LINKS=tmp_path / "links.shp")
    layer = QgsVectorLayer(str(tmp_path / "links.shp"))
    assert layer.labelsEnabled()
    assert layer.fields().field("rise").alias() == "Rise or diameter (in)"


def test_a_temporary_result_loads_styled(tmp_path):
    pipes = write(tmp_path / "pipes.gpkg", [LineString([(0, 0), (0, 100)])], rise=[24])
    project, context, feedback = QgsProject(), QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(project)
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("gradeline:buildnetwork")
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)
    results, ok = algorithm.run({"PIPES": pipes, "OUTPUT_LINKS": output}, context, feedback)
    assert ok
    assert context.layersToLoadOnCompletion()[results["OUTPUT_LINKS"]].postProcessor() is not None
    assert context.getMapLayer(results["OUTPUT_LINKS"]).renderer().type() == "RuleRenderer"


@pytest.mark.parametrize(("expression", "message"), [("gone = 1", "gone"), ("rise =", "syntax error")])
def test_a_bad_expression_is_an_error(process, tmp_path, expression, message):
    pipes = write(tmp_path / "pipes.gpkg", [LineString([(0, 0), (0, 100)])], rise=[24])
    with pytest.raises(RuntimeError, match=f"PIPE_EXCLUDE.*{message}"):
        process("buildnetwork", PIPES=pipes, PIPE_EXCLUDE=expression)


def test_feet_labelled_as_degrees_are_refused(process):
    pipes = memory(
        "LineString?crs=EPSG:4326&field=rise:integer", [("LineString(900000 520000, 900000 520100)", [24])]
    )
    with pytest.raises(RuntimeError, match="do not fit its coordinate reference system"):
        process("buildnetwork", PIPES=pipes)


def test_the_plugin_loads_without_its_packages_and_says_what_is_missing():
    script = f"""
import importlib, sys
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback
app = QgsApplication([], False)
sys.modules.update(dict.fromkeys(["numpy", "pandas", "scipy", "shapely", "yaml", "matplotlib", "jinja2"]))
sys.path.insert(0, {str(ROOT.parent)!r})
plugin = importlib.import_module({ROOT.name!r}).classFactory(None)
plugin.initProcessing()
feedback = QgsProcessingFeedback()
app.processingRegistry().createAlgorithmById("gradeline:study").run({{}}, QgsProcessingContext(), feedback)
print(feedback.textLog())
plugin.unload()
"""
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "shapely is missing" in output
    assert "pip install" in output


def test_every_algorithm_has_help_and_requires_no_output_but_its_first():
    for algorithm in QgsApplication.processingRegistry().providerById("gradeline").algorithms():
        assert len(algorithm.shortHelpString()) > 100
        outputs = algorithm.destinationParameterDefinitions()
        assert all(output.checkValueIsAcceptable(None) for output in outputs[1:]), algorithm.name()
