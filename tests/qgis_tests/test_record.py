"""What a study says of the run that made it."""

import os

import pytest
from gradeline.formats.record import without_secrets
from gradeline.processing_provider.record import stored_parameters
from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis_support import read
from support import SAMPLE


def test_a_study_runs_again_from_what_it_stored(process, monkeypatch):
    monkeypatch.chdir(SAMPLE)
    files = {name: f"{name.lower()}.geojson" for name in ("SUBBASINS", "SOILS", "LANDUSE")}
    study = process(
        "study", **files, LOOKUP="lookup.csv", RAINFALL="rainfall.csv", MINIMUM_TC=7.5, LOAD=False
    )["OUTPUT"]
    run, before = read(study, "run", "name"), read(study, "subbasins")
    assert run.value["SOILS"] == str(SAMPLE / "soils.geojson")
    assert list(run.run_role[["MINIMUM_TC", "LOAD", "UNITS"]]) == ["parameter", "parameter", "default"]
    assert list(run.value[["MINIMUM_TC", "LOAD", "criteria"]]) == ["7.5", "false", "Town of Marana"]
    assert read(study, "rainfall").query("duration == 60 and ret_period == 100").depth.item() == 2.61
    assert read(study, "settings", "setting").value["rainfall.estimate"] == "mean"

    monkeypatch.chdir(os.path.dirname(study))
    assert process("study", **stored_parameters(study))["OUTPUT"] == study
    assert list(read(study, "run", "name").value.drop("date")) == list(run.value.drop("date"))
    assert list(read(study, "subbasins").q_100) == list(before.q_100)


def test_a_projects_selection_and_temporary_layer_are_found_again(tmp_path):
    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)
    layer = QgsVectorLayer(str(SAMPLE / "subbasins.geojson")).materialize(QgsFeatureRequest())
    layer.setName("PG:dbname=gis password=hunter2")
    layer.dataProvider().changeAttributeValues(
        {1: {layer.fields().indexOf("tc"): -1}}
    )  # for a finding that names it
    project.addMapLayer(layer)
    layer.selectByIds([1, 2])
    study = tmp_path / "study.gpkg"
    parameters = {
        "SUBBASINS": QgsProcessingFeatureSourceDefinition(layer.id(), True),
        "SOILS": str(SAMPLE / "soils.geojson"),
        "LANDUSE": str(SAMPLE / "landuse.geojson"),
        "LOOKUP": str(SAMPLE / "lookup.csv"),
        "RAINFALL": str(SAMPLE / "rainfall.csv"),
        "OUTPUT": str(study),
        "LOAD": False,
    }
    for _ in range(2):
        algorithm = QgsApplication.processingRegistry().createAlgorithmById("gradeline:study")
        assert algorithm.run(parameters, context, QgsProcessingFeedback())[1]
        assert len(read(study, "subbasins")) == 2
        assert read(study, "run", "name").detail["SUBBASINS"].startswith("2 features; selected features only")
        assert b"dbname=gis" in study.read_bytes()
        assert b"hunter2" not in study.read_bytes()
        parameters = stored_parameters(study, project)


@pytest.mark.parametrize("where", ["", "sub_id <> 'x; selected features only; EPSG:1' AND $id <> 1"])
def test_a_limit_or_a_filter_on_an_input_holds_when_the_study_runs_again(process, where):
    some = QgsProcessingFeatureSourceDefinition(str(SAMPLE / "subbasins.geojson"), False, 3)
    if where:
        if not hasattr(some, "filterExpression"):
            pytest.skip("an input can be filtered from QGIS 3.32")
        some.filterExpression = where
    files = {name: SAMPLE / f"{name.lower()}.geojson" for name in ("SOILS", "LANDUSE")}
    tables = {"LOOKUP": SAMPLE / "lookup.csv", "RAINFALL": SAMPLE / "rainfall.csv"}
    study = process("study", SUBBASINS=some, **files, **tables, LOAD=False)["OUTPUT"]
    first = list(read(study, "subbasins").sub_id)
    process("study", **stored_parameters(study))
    assert len(first) == 3
    assert list(read(study, "subbasins").sub_id) == first


@pytest.mark.parametrize(
    ("source", "kept"),
    [
        (r"dbname='gis' password='hun ter\'2' key='id' table=pipes", "dbname='gis' key='id' table=pipes"),
        ("PG:password=hunter2 dbname=gis|layername=pipes", "PG:dbname=gis|layername=pipes"),
        ("MSSQL:server=a;PWD={hun;ter2};database=gis", "MSSQL:server=a;database=gis"),
        ("/vsicurl/https://me:hun@ter2@example.org/a.json", "/vsicurl/https://example.org/a.json"),
        ("https://example.org/a?token=hunter2&f=json", "https://example.org/a?f=json"),
        ("url=https://example.org/a%3Fapi_key%3Dhunter2&zmax=3", "url=https://example.org/a&zmax=3"),
        ("password=hunter2 sql=bypass = 1 AND design = 2", "sql=bypass = 1 AND design = 2"),
        ("OCI:me/hunter2@gis", "OCI:gis"),
    ],
)
def test_no_password_is_stored(source, kept):
    assert without_secrets(source) == kept
