"""Samples with gaps, at times, and broken at given edges."""

import datetime
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import hpcedges

X = (np.arange(200) + 0.5) / 200
U = np.sin(3 * X) + (X > 0.6)
GAP = abs(X - 0.3) < 0.02


def assert_step(edges, place=0.6, within=0.003):
    assert_allclose(edges.locations, [place], atol=within, rtol=0)
    assert_allclose(edges.jumps, [1], atol=0.01)


@pytest.mark.parametrize("holed", [np.where(GAP, np.nan, U), np.ma.array(np.where(GAP, 1e9, U), mask=GAP)])
@pytest.mark.parametrize("x, place", [(X, 0.6), (None, 119.5)], ids=["x", "index"])
def test_gaps_are_skipped_only_on_request(holed, x, place):
    for function in (hpcedges.detect, hpcedges.reconstruct):
        with pytest.raises(ValueError, match="skip_missing"):
            function(holed, x=x)
    assert_step(hpcedges.detect(holed, x=x, skip_missing=True), place)
    assert_allclose(hpcedges.reconstruct(holed, x=x, skip_missing=True)(np.arange(200) if x is None else x), U, atol=1e-3)


def test_each_column_of_a_table_loses_only_its_own_gaps():
    pandas = pytest.importorskip("pandas")
    table = pandas.DataFrame({"a": U, "b": np.where(GAP, None, U), "c": np.where(X < 0.1, None, U)}, X).astype("Float64")
    batch = hpcedges.detect(table, skip_missing=True, explain=True)
    for edges in batch:
        assert_step(edges)
        assert [each.outcome for each in edges.candidates].count("kept") == 1
    expected = [U, U, np.where(X < 0.1, np.nan, U)]
    assert_allclose(hpcedges.reconstruct(table, skip_missing=True)(table.index), expected, atol=1e-3)


def test_a_netcdf_variable_is_unpacked_along_space(tmp_path):
    with pytest.importorskip("netCDF4").Dataset(tmp_path / "u.nc", "w") as file:
        file.createDimension("lon", 200), file.createDimension("time", 5)
        file.createVariable("lon", "f8", "lon")[:] = X
        variable = file.createVariable("u", "i2", ("lon", "time"), fill_value=-999)
        variable.scale_factor, variable.add_offset = 1e-4, 1.0
        variable[:] = np.ma.array(np.tile(U, (5, 1)).T, mask=np.tile(GAP, (5, 1)).T)
        variable.set_auto_maskandscale(False)
        with pytest.warns(UserWarning, match="along lon|fill values") as notes:
            batch = hpcedges.detect(variable)
        assert len(notes) == 2 and len(batch) == 5 and not variable.scale
        assert_step(batch[4])
        with pytest.raises(ValueError, match="masked"):
            hpcedges.Series.from_samples(variable, "uniform", axis=0)


@pytest.mark.parametrize("step, zone", [("100ns", None), ("1ms", None), ("60s", "Asia/Tokyo"), ("D", None)])
def test_times_go_in_and_come_out(step, zone):
    pandas = pytest.importorskip("pandas")
    series = pandas.Series(U, pandas.date_range("2026-03-01", periods=200, freq=step, tz=zone))
    cell, middle = series.index[1] - series.index[0], series.index[119] + (series.index[120] - series.index[119]) / 2
    edges = hpcedges.detect(series, max_width=5 * cell)
    assert abs(edges.times[0] - middle.to_numpy()) < cell / 10 and len(edges) == 1
    assert_allclose(edges.locations, middle.value / 1e9, rtol=0, atol=3e-7 + cell.total_seconds() / 10)
    for function in (hpcedges.reconstruct(series, given) for given in (None, edges, [middle])):
        assert_allclose(pickle.loads(pickle.dumps(function))(series.index), U, atol=1e-3)
        assert_allclose(np.diff(function.limits(), axis=0), 1, atol=0.01)
        assert_allclose(function(series.index[7]), U[7], atol=1e-3)


def test_periods_nullable_numbers_and_pythons_own_times_serve_as_x():
    pandas = pytest.importorskip("pandas")
    days = pandas.period_range("2026-01-01", periods=200, freq="D")
    middle = datetime.datetime(2026, 4, 30, 12, tzinfo=datetime.timezone.utc).timestamp()
    for x in (days, pandas.Series(days), [day.to_timestamp().date() for day in days]):
        assert_step(hpcedges.detect(U, x=x, max_width=datetime.timedelta(days=3)), middle, within=100)
    assert_step(hpcedges.detect(U, x=pandas.Series(range(200), dtype="Int64")), 119.5)
    assert_step(hpcedges.detect(U, x=pandas.Series(np.where(GAP, None, X), dtype="Float64"), skip_missing=True))
    with pytest.raises(TypeError, match="duration"):
        hpcedges.detect(U, x=X, max_width=np.timedelta64(3, "s"))


@pytest.mark.parametrize("x", [X, X[::-1], X ** 1.5], ids=["even", "falling", "uneven"])
@pytest.mark.parametrize("scale", [1, 1e-200, 2j])
def test_samples_break_at_given_edges(x, scale):
    def function(at):
        return scale * (np.sin(3 * at) + (at >= 0.6012) * at - 1e-4 * (at >= 0.2))

    rebuilt, fine = hpcedges.reconstruct(function(x), [0.6012, 0.2], x=x), np.linspace(0.01, 0.99, 4001)
    assert_array_equal(rebuilt.edges.locations, [0.2, 0.6012])
    assert_allclose(rebuilt.edges.jumps / scale, [-1e-4, 0.6012], atol=2e-6)
    assert_allclose(rebuilt(fine) / scale, function(fine) / scale, atol=2e-6)


@pytest.mark.parametrize("edges", [[0.6001, 0.6002], [X[0]], [X[-1]], [2], [np.nan]])
def test_an_edge_needs_samples_on_each_side(edges):
    with pytest.raises(ValueError, match="edges"):
        hpcedges.reconstruct(U, edges, x=X)


def test_labels_of_a_plot_keep_clear_of_each_other_and_of_the_data():
    pyplot, pandas = pytest.importorskip("matplotlib.pyplot"), pytest.importorskip("pandas")
    steps = np.repeat(np.random.default_rng(1).normal(size=40) * 1e4, 20)
    series = pandas.Series(steps, pandas.date_range("2026-03-01", periods=800, name="day"), name="level")
    ax = hpcedges.detect(series).plot(series, pyplot.figure().add_subplot())
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert 4 < len(boxes) <= 13 and not any(a.overlaps(b) for i, a in enumerate(boxes) for b in boxes[:i])
    assert min(box.y0 for box in boxes) > ax.transData.transform([0, steps.max()])[1]
    assert ax.get_xlabel().startswith("day") and ax.get_ylabel() == "level"
    assert "2027" in [tick.get_text() for tick in ax.get_xticklabels()]
    pyplot.close("all")
