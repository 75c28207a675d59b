"""No output replaces an input, and an earlier output outlives a run that fails."""

import os
import resource
import shutil
import sqlite3
from contextlib import closing, contextmanager

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsProperty,
    QgsVectorLayer,
)
from qgis_support import contents, read, write
from shapely import LineString, box
from support import SAMPLE

ENDINGS = ["gpkg", "shp", "geojson", "csv", "xlsx", "sqlite", "gml", "tab"]


def table(path, name):
    return f"ogr:dbname='{path}' table=\"{name}\" (geom)"


def pipes(path, count=3):
    lines = [LineString([(100 * i, 0), (100 * i + 100, 0)]) for i in range(count)]
    return write(path, lines, rise=24, note=[f"pipe number {i}" for i in range(count)])


def run(name, context=None, **parameters):
    """Runs with just these parameters, unchecked. Returns the results, or the log if it failed."""
    feedback = QgsProcessingFeedback()
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"gradeline:{name}")
    results, succeeded = algorithm.run(parameters, context or QgsProcessingContext(), feedback)
    return results if succeeded else feedback.textLog()


@contextmanager
def size_limit(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_every_output_of_every_algorithm_is_checked_against_every_input(tmp_path):
    path, pairs = pipes(tmp_path / "data.gpkg"), 0
    for algorithm in QgsApplication.processingRegistry().providerById("gradeline").algorithms():
        kinds = ("source", "file", "multilayer")
        inputs = [
            d for d in algorithm.parameterDefinitions() if d.type() in kinds and d.name() != "CRITERIA_FILE"
        ]
        outputs = algorithm.destinationParameterDefinitions()
        for source, output in [(d, outputs[0]) for d in inputs] + [
            (d, o) for d in inputs[:1] for o in outputs[1:]
        ]:
            value = [path] if source.type() == "multilayer" else path
            log = run(algorithm.name(), **{source.name(): value, output.name(): path})
            assert f"{output.name()} would overwrite {source.name()}" in log
            pairs += 1
    assert pairs > 100


@pytest.mark.parametrize(
    ("source", "output"),
    [
        ("pipes.gpkg", "sub/../pipes.gpkg"),
        ("pipes.gpkg", "pipes"),
        ("pipes.gpkg", "soft.gpkg"),
        ("soft.gpkg", "pipes.gpkg"),
        ("pipes.gpkg", "hard.gpkg"),
        ("pipes.gpkg", "ogr:pipes.gpkg"),
        ("pipes.gpkg", table("pipes.gpkg", "PIPES")),
        ("pipes.gpkg|layerid=0", table("hard.gpkg", "pipes")),
        ("pipes.gpkg|layername=pipes|subset=rise > 1", table("pipes.gpkg", "pipes")),
        ("pipes.gpkg|layername=pipes", "pipes.gpkg"),
        ("pipes.gpkg|layername=pipes", "pipes.gpkg|layername=pipes"),
        ("lines.shp", "lines.dbf"),
        ("lines.dbf", "lines.shp"),
        ("lines.shp", table("lines.shp", "other")),
        ("lines.vrt", "lines.shp"),
    ],
)
def test_an_input_is_known_by_any_name(tmp_path, monkeypatch, source, output):
    monkeypatch.chdir(tmp_path)
    pipes(tmp_path / "lines.shp")
    os.symlink(pipes(tmp_path / "pipes.gpkg"), "soft.gpkg")
    os.link("pipes.gpkg", "hard.gpkg")
    os.mkdir("sub")
    (tmp_path / "lines.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="lines"><SrcDataSource relativeToVRT="1">lines.shp</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    before = contents(tmp_path)
    assert "OUTPUT_LINKS would overwrite PIPES" in run("buildnetwork", PIPES=source, OUTPUT_LINKS=output)
    assert contents(tmp_path) == before


def test_a_layer_of_the_project_is_known_by_its_file(tmp_path):
    path, project, context = pipes(tmp_path / "pipes.gpkg"), QgsProject(), QgsProcessingContext()
    layer = project.addMapLayer(QgsVectorLayer(path, "Drains"))
    context.setProject(project)
    computed = QgsProperty.fromExpression(f"'{tmp_path}/' || 'pipes.gpkg'")
    for source in (layer, layer.id(), "Drains", QgsProcessingFeatureSourceDefinition(layer.id(), True)):
        for output in (path, computed, QgsProcessingOutputLayerDefinition(path, project)):
            assert "would overwrite PIPES" in run("buildnetwork", context, PIPES=source, OUTPUT_LINKS=output)


def test_tables_rasters_criteria_and_other_outputs_are_kept_too(tmp_path):
    from osgeo import gdal

    lookup, cells, town = (str(tmp_path / name) for name in ("lookup.csv", "cells.gpkg", "town.inp"))
    shutil.copy(SAMPLE / "lookup.csv", lookup)
    loaded = QgsVectorLayer(f"file://{lookup}?type=csv&geomType=none", "lookup", "delimitedtext")
    for source in (lookup, loaded):
        assert "would overwrite LOOKUP" in run("subbasinparameters", LOOKUP=source, WORKSHEET=lookup)
    raster = gdal.GetDriverByName("GPKG").Create(cells, 4, 4, 1)
    raster.SetGeoTransform((0, 1, 0, 4, 0, -1))
    del raster
    assert "would overwrite LANDUSE_RASTER" in run("study", LANDUSE_RASTER=cells, OUTPUT=cells)
    (tmp_path / "town.inp").write_text("extends: marana")
    assert "would overwrite CRITERIA_FILE" in run("exportswmm", CRITERIA_FILE=town, OUTPUT=town)
    twice = {"OUTPUT_LINKS": str(tmp_path / "out"), "OUTPUT_NODES": str(tmp_path / "out.gpkg")}
    assert "would overwrite OUTPUT_LINKS" in run("buildnetwork", **twice)


@pytest.mark.parametrize("suffix", ["", "|layername=pipes"])
def test_a_new_table_may_go_into_the_inputs_geopackage(process, tmp_path, suffix):
    path = pipes(tmp_path / "pipes.gpkg")
    for _ in range(2):
        outputs = {"OUTPUT_LINKS": table(path, "links"), "OUTPUT_NODES": table(path, "nodes")}
        process("buildnetwork", PIPES=path + suffix, **outputs)
    assert [len(read(path, name)) for name in ("pipes", "links", "nodes")] == [3, 3, 4]


@pytest.mark.parametrize("ending", ["geojson", "xlsx", "shp", "csv"])
def test_a_file_opens_with_the_look_that_is_saved_beside_it(process, tmp_path, ending):
    area = write(tmp_path / "area.gpkg", [box(0, -1, 100, 1)])
    inputs = {"INPUT": pipes(tmp_path / "pipes.gpkg"), "TAFS": area}
    stored = QgsVectorLayer(process("policyareas", **inputs)["OUTPUT"])
    layer = QgsVectorLayer(process("policyareas", **inputs, OUTPUT=tmp_path / f"out.{ending}")["OUTPUT"])
    assert layer.attributeAliases()["tafs"] == stored.attributeAliases()["tafs"] != ""
    assert not layer.isSpatial() or layer.renderer().type() == stored.renderer().type() != "singleSymbol"


def test_an_inputs_style_is_kept(process, tmp_path):
    (tmp_path / "pipes.qml").write_text("mine")
    process("buildnetwork", PIPES=pipes(tmp_path / "pipes.shp"), OUTPUT_LINKS=tmp_path / "pipes.geojson")
    assert (tmp_path / "pipes.qml").read_text() == "mine"


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_step_that_runs_out_of_room_says_so_and_keeps_the_earlier_output(tmp_path, ending):
    source, folder = pipes(tmp_path / "pipes.gpkg", 300), tmp_path / "out"
    values = {"INPUT": source, "NW_POLICY": write(tmp_path / "area.gpkg", [box(0, -5, 900, 5)])}
    values["OUTPUT"] = str(folder / f"tagged.v2.{ending}")
    assert run("policyareas", **values) == {"OUTPUT": values["OUTPUT"]}
    assert QgsVectorLayer(values["OUTPUT"]).featureCount() == 300
    before = contents(folder)
    whole = max(len(data) for name, data in before.items() if not name.endswith(".qml"))
    for size in (100, whole // 2, whole - 20):
        with size_limit(size):
            log = run("policyareas", **values)
        assert "Could not write" in log
        assert contents(folder) == before


def test_a_table_that_runs_out_of_room_is_no_success(tmp_path):
    source, target = pipes(tmp_path / "pipes.gpkg", 2000), pipes(tmp_path / "target.gpkg")
    with size_limit(os.path.getsize(target) + 50_000):
        log = run("buildnetwork", PIPES=source, OUTPUT_LINKS=table(target, "links"))
    assert "Could not write" in log
    assert len(read(target, "target")) == 3


def test_a_step_replaces_all_of_its_outputs_or_none(process, tmp_path):
    folder = tmp_path / "out"
    outputs = {"OUTPUT_LINKS": folder / "links.shp", "OUTPUT_NODES": folder / "nodes.gpkg", "FINDINGS": None}
    process("buildnetwork", PIPES=pipes(tmp_path / "few.gpkg"), **outputs)
    before, more = contents(folder), pipes(tmp_path / "more.gpkg", 5)

    class CancelWhileWriting(QgsProcessingFeedback):
        def isCanceled(self):
            return any(folder.glob(".*/draft/nodes.gpkg"))

    with pytest.raises(RuntimeError, match="Canceled"):
        process("buildnetwork", CancelWhileWriting(), PIPES=more, **outputs)
    with pytest.raises(RuntimeError, match="no field for rise"):
        process(
            "buildnetwork", PIPES=write(tmp_path / "bare.gpkg", [LineString([(0, 0), (9, 9)])]), **outputs
        )
    with closing(sqlite3.connect(folder / "nodes.gpkg", isolation_level=None)) as editor:
        editor.execute("BEGIN IMMEDIATE")
        with pytest.raises(RuntimeError, match="locked"):
            process("buildnetwork", PIPES=more, **outputs)
    (folder / "links.dbf").chmod(0o444)
    with pytest.raises(RuntimeError, match=r"links\.dbf is read-only"):
        process("buildnetwork", PIPES=more, **outputs)
    assert contents(folder) == before

    (folder / "links.dbf").chmod(0o644)
    (folder / "nodes.gpkg").chmod(0o660)
    (folder / "links.qix").write_text("an index of the earlier shapes")
    process("buildnetwork", PIPES=more, **outputs)
    assert (len(read(folder / "links.shp")), len(read(folder / "nodes.gpkg", "nodes"))) == (5, 6)
    assert set(contents(folder)) == set(before)
    assert (folder / "nodes.gpkg").stat().st_mode & 0o777 == 0o660


def test_the_finished_file_is_the_one_that_the_project_loads(tmp_path):
    project, context, path = QgsProject(), QgsProcessingContext(), str(tmp_path / "links.gpkg")
    output = QgsProcessingOutputLayerDefinition(path, project)
    results = run("buildnetwork", context, PIPES=pipes(tmp_path / "pipes.gpkg"), OUTPUT_LINKS=output)
    assert [results["OUTPUT_LINKS"]] == list(context.layersToLoadOnCompletion()) == [path]
    assert context.layerToLoadOnCompletionDetails(path).postProcessor() is not None
    assert QgsVectorLayer(path).renderer().type() == "RuleRenderer"


@pytest.mark.parametrize("exists", [False, True])
def test_an_output_may_name_its_table_as_an_input_does(tmp_path, exists):
    folder = tmp_path / "it's out"
    folder.mkdir()
    path = pipes(folder / "town.gpkg", 5) if exists else folder / "town.gpkg"
    area = write(tmp_path / "area.gpkg", [box(0, -1, 100, 1)])
    results = run(
        "policyareas", INPUT=pipes(tmp_path / "pipes.gpkg"), TAFS=area, OUTPUT=f"{path}|layername=new"
    )
    assert QgsVectorLayer(results["OUTPUT"]).featureCount() == 3
    assert list(read(path, "new").tafs) == [1, 0, 0]
    assert not exists or len(read(path, "town")) == 5
    assert not [name for name in contents(folder) if "|" in name]
