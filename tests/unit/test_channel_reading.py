import numpy as np
import pytest
from gradeline.engine.channels.reading import read_channel_layer
from gradeline.engine.network.build import build_network
from networks import lines, pipe
from shapely import LineString
from support import findings, flagged, layer, new_run


def ditches(count, **columns):
    return layer([LineString([(0, 50 * i), (100, 50 * i)]) for i in range(count)], **columns)


def test_typed_values_are_read():
    run = new_run()
    given = ditches(
        3, bottom_width=["6 ft", '24"', "0"], side_slope=["2:1", "NODATA", "0"], slope=["2%", 0.01, 5]
    )
    found = read_channel_layer(run, given)
    assert found.sections.width == pytest.approx([6, 2, 0])
    assert found.slope == pytest.approx([0.02, 0.01, np.nan], nan_ok=True)
    assert list(found.lacking()["side slopes"]) == [False, True, False]
    assert list(found.lacking()["section"]) == [False, False, True]


def test_slopes_in_percent_are_not_taken_as_ratios():
    run, given = new_run(), ditches(3, slope=[0.44, 0.5, 1.5])
    assert np.isnan(read_channel_layer(run, given).slope).all()
    assert findings(run, "channels.implausible_slopes")
    assert read_channel_layer(run, given, True).slope == pytest.approx([0.0044, 0.005, 0.015])


def test_inverts_outrank_a_stated_slope():
    run = new_run()
    found = read_channel_layer(run, ditches(2, inv_up=101, inv_dn=100, slope=[0.01, 0.02]))
    assert found.slope == pytest.approx([0.01, 0.01])
    assert flagged(run, "channels.slope_differs") == ["C2"]


def test_the_channels_of_a_network_are_picked_out():
    run = new_run(units="si")
    pipes = lines({"p": pipe((0, 200), (0, 100), 12, 11, rise=600)})
    channels = lines({"c": pipe((0, 100), (0, 0), 11, 10.6952, bottom_w=3.048, side_slope=2, n=0.03, q=1)})
    found = read_channel_layer(run, build_network(run, pipes, channels)[0])
    assert list(found.places.ids) == ["c"]
    assert (*found.sections.width, *found.slope, *found.q) == pytest.approx((10, 0.01, 35.3147), rel=1e-5)
    assert (*found.rows, *found.n) == pytest.approx((1, 0.03))
