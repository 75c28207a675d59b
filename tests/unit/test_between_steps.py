"""What must hold from one step to the next: no order of steps, and no unreadable value, makes a pass."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from gradeline import api
from shapely import LineString, Point, box

X, Y = 918000, 531000
RAIN = pd.DataFrame(
    {
        "duration": ["5-min", "60-min", "2-hr", "3-hr", "6-hr", "24-hr"],
        "2-year": [0.3, 1.0, 1.2, 1.3, 1.4, 1.8],
        "10-year": [0.5, 1.5, 1.8, 1.9, 2.1, 2.6],
        "100-year": [0.8, 2.4, 2.8, 3.0, 3.2, 4.0],
    }
)


def frame(*rows):
    return gpd.GeoDataFrame(list(rows), crs=2223)


def line(name, start=200, end=0, **values):
    return {"link_id": name, "geometry": LineString([(X + start, Y), (X + end, Y)]), **values}


def node(name, at, **values):
    return {"node_id": name, "geometry": Point(X + at, Y), **values}


def first(table, **match):
    for name, value in match.items():
        table = table[table[name] == value]
    return table.iloc[0]


def drain(pipe=(), top=(), outfall=(), **options):
    """15 cfs in 200 ft of drowned 24 in pipe."""
    values = {"rise": 24, "material": "RCP", "n": 0.024, "inv_up": 101, "inv_dn": 100, "q": 15, **dict(pipe)}
    built = api.build_network(
        frame(line("P", **values)),
        structures=frame(node("M", 200, rim=107.5, **dict(top))),
        outfalls=frame(node("O", 0, **{"tailwater": 105, **dict(outfall)})),
    )
    return built, api.hgl(built.links, built.nodes, **options)


def friction(n, q=15):
    return 200 * (q * n / (1.486 * np.pi * 0.5 ** (2 / 3))) ** 2


def test_the_drain_fails_as_it_is_given():
    top = first(drain(loss_method="none")[1].nodes, node_id="M")
    assert (top.hgl, top.status) == (pytest.approx(105 + friction(0.024), abs=0.01), "fail")


@pytest.mark.parametrize(
    "spoiled",
    [
        {"pipe": {"n": "0.024 lined"}},
        {"pipe": {"n": 24}},
        {"pipe": {"barrels": "some"}},
        {"outfall": {"tailwater": "105 +/-"}},
        {"top": {"k_loss": "high"}},
        {"top": {"k_entrance": "0,9?"}},
    ],
)
def test_no_level_rests_on_a_value_that_cannot_be_read(spoiled):
    built, levels = drain(**spoiled)
    again = api.build_network(built.links, structures=built.nodes)
    for found in (levels, api.hgl(again.links, again.nodes)):
        top = first(found.nodes, node_id="M")
        assert np.isnan(top.hgl) and top.status == "not_checked"
        assert "hgl.missing_data" in set(found.findings.rule)


@pytest.mark.parametrize("blank", [None, 0, "NODATA", -9999])
def test_a_code_for_no_n_still_takes_the_material(blank):
    top = first(drain({"n": blank}, loss_method="none")[1].nodes, node_id="M")
    assert top.hgl == pytest.approx(105 + friction(0.013), abs=0.01)


def test_a_value_that_is_filled_in_afterwards_is_used():
    built, _ = drain({"n": "rough", "barrels": "double"})
    assert first(built.links).unread == "n"
    levels = api.hgl(built.links.assign(n=0.03), built.nodes, loss_method="none")
    assert first(levels.nodes, node_id="M").hgl == pytest.approx(105 + friction(0.03, 7.5), abs=0.01)


def test_a_split_that_cannot_be_read_leaves_the_flows_unknown():
    pipe = {"rise": 24, "n": 0.013, "inv_up": 101, "inv_dn": 100}
    built = api.build_network(
        frame(line("A", split="most", **pipe), line("B", end=400, **pipe)),
        structures=frame(node("M", 200, inflow=10)),
        outfalls=frame(node("O1", 0), node("O2", 400)),
    )
    assert api.design_flows(built.links, built.nodes).links.q.isna().all()


WASH = {"bottom_w": 20, "depth": 6, "side_slope": 4, "inv_up": 100.2, "inv_dn": 100, "q": 60}
EARTH = {**WASH, "lining": "earth", "soil": "stiff_clay", "toe_prov": 5, "gc_prov": 200}


@pytest.mark.parametrize(
    "spoiled", [{"n": "0.05?"}, {"z_left": "steep"}, {"lining": "riprap", "riprap_d50": "big"}]
)
def test_a_channel_takes_no_default_for_what_cannot_be_read(spoiled):
    plain = frame(line("C", **{**EARTH, **spoiled}))
    built = api.build_network(channels=plain).links
    for layer in (plain, built, api.build_network(channels=built).links):
        found = first(api.channels(layer).links)
        assert np.isnan(found.y_normal) and found.status == "not_checked"


@pytest.mark.parametrize("field", ["degrade", "drop_h", "q_10"])
def test_scour_cannot_pass_on_what_cannot_be_read(field):
    steep = {**EARTH, "inv_up": 101, "toe_prov": 12}
    assert first(api.scour(frame(line("C", **steep))).links).status == "pass"
    for more in ({}, {"degrade": 1}):
        found = first(api.scour(frame(line("C", **{**steep, **more, field: "see plan"}))).links)
        assert (found.status, found.sc_check) == ("not_checked", "data")


def test_channels_keeps_what_scour_found():
    shallow = frame(line("C", **{**EARTH, "toe_prov": 3}))  # the least toe-down is 4 ft
    assert first(api.channels(shallow).links).status == "pass"
    assert first(api.channels(api.scour(shallow).links).links).status == "fail"


def test_a_step_run_after_the_review_drops_its_verdict_with_its_reasons():
    """A 12 in public pipe breaks Marana's least size, and passes once it is 24 in."""
    pipe = line("P", 400, 200, rise=12, material="RGRCP", inv_up=108, inv_dn=106, q=1)
    built = api.build_network(frame(pipe), channels=frame(line("C", **EARTH)))
    reviewed = api.check_criteria(links=api.hgl(built.links, built.nodes).links).links
    assert first(reviewed, link_id="P").status == "fail"
    links = api.channels(reviewed).links
    assert "breaks" not in links and first(links, link_id="P").status == "pass"


def test_an_inlet_that_was_not_checked_does_not_pass_the_review():
    street = {"inlet_type": "curb", "open_len": 10, "long_slope": 0.01, "cross_slp": 0.02, "inflow": 4}
    pipe = frame(line("P", rise=24, n=0.013, inv_up=101, inv_dn=100))
    for limit, status in ((30, "pass"), (5, "fail"), ("5 or so", "not_checked")):
        inlets = frame(node("I", 200, rim=110, max_spread=limit, **street))
        assert (
            first(api.study(pipes=pipe, inlets=inlets, criteria="charlotte").nodes, node_id="I").status
            == status
        )


CULVERT = {"rise": 36, "material": "RCP", "inv_up": 100.3, "inv_dn": 100, "q": 30, "hw_max": 104}


@pytest.mark.parametrize(
    "spoiled",
    [
        {"tailwater": "high"},
        {"tailwater": 3.5},
        {"tw_bottom": 4, "tw_side": 1, "tw_slope": "flat", "tw_n": 0.05},
        {"tw_bottom": 40, "tw_side": 1, "tw_slope": 0.01, "tw_n": 0.03, "tw_invert": "see plan"},
        {"ke": "high"},
        {"n": "rough"},
        {"barrels": "some"},
    ],
)
def test_a_culvert_cannot_pass_on_what_cannot_be_read(spoiled):
    def statuses(plain):
        built, once = api.build_network(culverts=plain), api.culverts(plain).links
        layers = (plain, once, built.links, api.hgl(built.links, built.nodes).links)
        return {first(api.culverts(layer).links).status for layer in layers}

    assert statuses(frame(line("X", 60, **CULVERT))) == {"pass"}
    assert statuses(frame(line("X", 60, **{**CULVERT, **spoiled}))) == {"not_checked"}


def test_a_culverts_own_tailwater_is_not_set_aside_in_silence(tmp_path):
    built = api.build_network(
        culverts=frame(line("X", 260, 200, **{**CULVERT, "inv_up": 100.5, "inv_dn": 100.2}, tailwater=105)),
        channels=frame(line("C", **EARTH)),
    )
    assert first(api.hgl(built.links, built.nodes).findings, rule="culverts.tailwater_unused").feature == "X"
    exported = api.export_swmm(built.links, built.nodes, tmp_path / "model.inp")
    assert exported.findings.message.str.contains("tailwater that X states").any()


def test_a_pipe_below_a_channel_needs_an_entrance_that_can_be_read():
    pipe = frame(line("P", rise=24, n=0.013, inv_up=100, inv_dn=90, q=30, entrance="flared?"))
    built = api.build_network(pipe, channels=frame(line("C", 400, 200, **{**EARTH, "q": 30})))
    assert api.hgl(built.links, built.nodes).links.hgl_up.isna().all()


def test_an_export_names_what_the_network_could_not_read(tmp_path):
    built, _ = drain(top={"inflow": "lots"}, outfall={"tailwater": "high"})
    found = api.export_swmm(built.links, built.nodes, tmp_path / "model.inp").findings
    assert sorted(found.feature[found.severity == "error"]) == ["M", "O"]


SITE = {"c": 0.7, "floor_area": 0.3, "side_slope": 4, "bank_ht": 4, "perc_rate": 2, "barrier": "none"}


@pytest.mark.parametrize(("field", "failing"), [("area", 30), ("v_prov", 0.1), ("depth", 3.9)])
def test_a_site_cannot_pass_on_what_cannot_be_read(field, failing):
    """Its acre sheds 0.7 × 2.4 / 12 = 0.14 ac-ft in the 100-year storm alone."""
    for value, status in ((None, "pass"), (failing, "fail"), ("see plan", "not_checked")):
        sites = frame({**SITE, field: value, "geometry": box(X, Y, X + 220, Y + 198)})
        assert first(api.retention(sites, RAIN, retention_rule="full").sites).status == status


def test_a_known_peak_that_cannot_be_read_is_not_computed_instead():
    pond = {"drain_area": 6, "cn_pre": 80, "cn_post": 92, "tc_pre": 20, "tc_post": 10, "bank_ht": 4}
    pond |= {"side_slope": 4, "orif_dia": 12, "q10_pre": 3, "q100_pre": "9 or 10"}
    basins = frame({**pond, "geometry": box(X, Y, X + 200, Y + 150)})
    found = first(api.detention(basins, RAIN, detention_rule="balanced").basins)
    assert found.qallow_10 == 3 and np.isnan(found.qallow_100)


@pytest.mark.parametrize("other", ["k_loss", "headloss_coefficient"])
def test_layers_may_name_one_field_differently(other):
    built = api.build_network(
        frame(line("P", rise=24, n=0.013, inv_up=101, inv_dn=100, q=15)),
        structures=frame(node("M", 200, loss_k=2)),
        outfalls=frame(node("O", 0, tailwater=105, **{other: None})),
    )
    top = first(api.hgl(built.links, built.nodes).nodes, node_id="M")
    assert top.h_user == pytest.approx(2 * (15 / np.pi) ** 2 / 64.4, rel=1e-3)


def test_a_field_is_not_carried_into_the_other_unit_system():
    pipes = frame(line("P", 400, 200, rise=24, n=0.013, inv_up=102, inv_dn=101))
    metric = {"bottom_w": 3, "side_slope": 2, "n": 0.03, "inv_up": 30.7, "inv_dn": 30.5, "units": "si"}
    built = api.build_network(pipes, channels=frame(line("C", **metric)))
    assert first(built.links, link_id="C").bottom_w == pytest.approx(3 / 0.3048)
    for carried in ({"toe_prov": 1.5}, {"stations": "0 2; 2 0; 5 0; 7 2"}):
        with pytest.raises(api.InputError, match=f"'{next(iter(carried))}' would be misread"):
            api.build_network(pipes, channels=frame(line("C", **metric, **carried)))
