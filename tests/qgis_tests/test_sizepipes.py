"""gradeline:sizepipes in QGIS."""

import pytest
from qgis_support import qgis_process, read, write
from shapely import LineString, Point


def layout(process, tmp_path, **more):
    drawn = [LineString([(400, 0), (200, 0)]), LineString([(200, 0), (0, 0)])]
    nodes = {"kind": ["inlet", "manhole", "outfall"], "rim": [110, 110, None], "inflow": [5, 15, None]}
    structures = write(tmp_path / "s.gpkg", [Point(400, 0), Point(200, 0), Point(0, 0)], **nodes)
    pipes = write(tmp_path / "p.gpkg", drawn, link_id=["a", "b"])
    out = process("buildnetwork", PIPES=pipes, STRUCTURES=structures, **more)
    out = process("designflows", LINKS=out["OUTPUT_LINKS"], NODES=out["OUTPUT_NODES"])
    return {"LINKS": out["OUTPUT_LINKS"], "NODES": out["OUTPUT_NODES"]}


def test_a_bare_layout_is_designed_and_then_locked(process, tmp_path):
    out = {"OUTPUT_LINKS": tmp_path / "l.shp", "OUTPUT_NODES": tmp_path / "n.gpkg"}
    network = layout(process, tmp_path, PIPES_UNSIZED=True)
    qgis_process("sizepipes", **network, SIZE_INVERTS=True, **out)
    links = read(out["OUTPUT_LINKS"], index="link_id")
    # The lateral falls 0.5 % from 3 ft of cover. At 0.25 %, 27 in carries 15.5 cfs and 30 in 20.5.
    assert links.rise.to_dict() == {"a": 18, "b": 30} and set(links.status) == {"pass"}
    assert list(links.inv_up) == pytest.approx([105.5, 103.5])

    again = {"LINKS": out["OUTPUT_LINKS"], "NODES": out["OUTPUT_NODES"]}
    done = process("sizepipes", **again, SIZE_LOCKED="link_id = 'a'", SIZE_CATALOGUE="36; 48")
    assert list(read(done["OUTPUT_LINKS"]).rise) == [18, 36]
    process("sizepipes", **again, SIZE_CATALOGUE="18; 22,5; 36")
    assert "'22,5' is two" in process.log
    with pytest.raises(RuntimeError, match="bare numbers"):
        process("sizepipes", **again, SIZE_CATALOGUE="large")


def test_a_forgotten_size_field_is_still_an_error(process, tmp_path):
    with pytest.raises(RuntimeError, match="PIPE_RISE"):
        layout(process, tmp_path)
