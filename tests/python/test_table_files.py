"""The tool on tables with gaps, dates and many columns, as pandas, openpyxl and ParaView write them."""

import datetime

import numpy as np
import pytest
from command import answer, needs_tool, refusal, run
from numpy.testing import assert_allclose

pandas = pytest.importorskip("pandas")
pytestmark = needs_tool
X = (np.arange(100) + 0.5) / 100
U = 1 + 0.1 * np.sin(3 * X) + (X > 0.6)
HOLED = np.where(abs(X - 0.3) < 0.02, np.nan, U)


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_steps(arguments, places=(0.6,), note="", within=0.006):
    found, notes = answer(f"detect {arguments}")
    assert_allclose([edge["location"] for edge in found["edges"]], places, atol=within, rtol=0)
    assert_allclose([edge["jump"] for edge in found["edges"]], 1, atol=0.01)
    assert note in notes


@pytest.mark.parametrize("form", [{}, {"na_rep": "NA", "sep": " "}, {"na_rep": "#N/A", "sep": ";", "decimal": ","}])
def test_gaps_are_left_out_of_their_own_series_alone(form):
    pandas.DataFrame({"x": X, "u": HOLED, "v": U, "w": np.where(X < 0.1, np.nan, U)}).to_csv("u.csv", index=False, **form)
    assert_steps("u.csv", [0.6] * 3, note="4 values of u are missing")
    values = answer("reconstruct u.csv")[0]["values"]
    assert [sum(value["series"] == name for value in values) for name in "uvw"] == [96, 100, 90]


def test_without_x_the_values_keep_their_places_on_the_grid():
    pandas.Series(HOLED, name="u").to_csv("u.csv", index=False)
    assert_steps("u.csv --grid uniform --domain 0.005 0.995")


def test_nan_is_an_error_that_names_the_option():
    np.savetxt("u.txt", np.c_[X, HOLED])
    np.save("u.npy", np.c_[X, HOLED])
    for name in ("u.txt", "u.npy"):
        assert "--skip-missing" in refusal(f"detect {name}")
        assert_steps(f"{name} --skip-missing")


@pytest.mark.parametrize("rows", [100, 3000])
def test_a_column_that_is_not_used_may_hold_anything(rows):
    x = (np.arange(rows) + 0.5) / rows
    odd = np.where(np.arange(rows) == rows - 5, "broken", "1.5")
    pandas.DataFrame({"x": x, "a": odd, "u": 1.0 * (x > 0.6), "b": odd}).to_csv("u.csv", index=False)
    assert_steps("u.csv --column u")
    assert f"line {rows - 3}, column 4" in refusal("detect u.csv --column b")


@pytest.mark.parametrize("form", [{}, {"sep": "\t", "lineterminator": "\r\n"}, {"sep": ";", "decimal": ","}, {"sep": " "}])
def test_a_long_table_gives_the_digits_that_were_written(form):
    table = np.c_[np.arange(40_000.0), np.random.default_rng(1).normal(size=40_000) * 1e-7]
    np.save("u.npy", table)
    pandas.DataFrame(table, columns=["x", "u"]).to_csv("u.csv", index=False, **form)
    command = "jump {} --grid uniform --format csv"
    assert run(command.format("u.csv")).stdout == run(command.format("u.npy")).stdout != ""


@pytest.mark.parametrize("form, start, step", [
    ("%d.%m.%Y", "2026-01-13", "D"), ("%d.%m.%Y %H:%M", "2026-03-01", "60min"), ("%m/%d/%Y", "2026-01-01", "D"),
    ("%m/%d/%Y %I:%M:%S %p", "2026-03-01", "60min"), ("%d/%m/%Y %H:%M", "2026-03-01", "60min"),
    ("%d-%b-%Y", "2026-03-01", "D"), ("%d %B %Y", "2026-03-01", "D"), ("%b %d, %Y", "2026-03-01", "D"),
    ("%Y-%m", "2020-03-01", "MS"), ("%Y-%m-%d %H:%M:%S.%f", "2026-03-01", "5ms"),
])
@pytest.mark.parametrize("marks", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}], ids=str)
def test_time_stamps_that_have_one_reading(form, start, step, marks):
    times = pandas.date_range(start, periods=100, freq=step)
    pandas.DataFrame({"when": times.strftime(form), "u": U}).to_csv("u.csv", index=False, **marks)
    before, after = times[59].timestamp(), times[60].timestamp()
    assert_steps("u.csv", [(before + after) / 2], within=(after - before) / 10)


def test_times_of_day_alone_or_beside_a_date():
    times = pandas.date_range("2026-03-13 23:30:05", periods=100, freq="60s")
    table = pandas.DataFrame({"date": times.strftime("%d.%m.%Y"), "clock": times.strftime("%H:%M:%S"), "u": U})
    table.to_csv("both.txt", index=False, sep=" ")
    table[["clock", "u"]].to_csv("clock.csv", index=False)
    table.to_csv("both.csv", index=False)
    assert_steps("both.txt --column u", [times[59].timestamp() + 30], note="date clock")
    assert_steps("both.csv", [times[59].timestamp() + 30], note="joined")
    assert_steps("clock.csv", [86400 + 29 * 60 + 35], note="midnight")
    assert run("detect both.txt").stdout.split()[6] == "2026-03-14T00:29:35"
    assert float(run("detect both.txt --format csv").stdout.split()[1].split(",")[0]) == times[59].timestamp() + 30


def test_time_stamps_with_two_readings_are_asked_about():
    days = pandas.date_range("2026-01-01", periods=12, freq="MS")
    for name, form in (("months", "%m/%d/%Y"), ("short", "%m/%d/%y"), ("minutes", "%m:%d")):
        pandas.DataFrame({"date": days.strftime(form), "u": 1.0 * (days.month > 6)}).to_csv(f"{name}.csv", index=False)
    assert "--dates" in refusal("detect months.csv") and "short year" in refusal("detect short.csv")
    assert "12:30:05" in refusal("detect minutes.csv")
    assert_steps("months.csv --dates mdy", [days[5].timestamp() + 15 * 86400], within=86400)


def test_names_settle_which_column_is_x_or_the_tool_asks():
    rising = 300 + X ** 2 + (X > 0.6)
    pandas.DataFrame({"T": rising, "depth": X}).to_csv("named.csv", index=False)
    pandas.DataFrame({"T": rising, "station": X, "u": U}).to_csv("open.csv", index=False)
    assert_steps("named.csv", note="depth was read as x")
    assert "--x-column" in refusal("detect open.csv")
    assert_steps("open.csv --x-column station", [0.6, 0.6])


def test_paraviews_plot_over_line():
    simple = pytest.importorskip("paraview.simple")
    source = simple.Calculator(
        simple.Plane(XResolution=400), ResultArrayName="T", Function="300 + coordsX + (sign(coordsX - 0.101) + 1) / 2")
    line = simple.PlotOverLine(source, Point1=[-0.7, 0, 0], Point2=[0.6, 0, 0], Resolution=130)
    arrays = ["T", "arc_length", "vtkValidPointMask"]
    simple.SaveData("line.csv", line, Precision=8, ChooseArraysToWrite=1, PointDataArrays=arrays)
    assert_steps("line.csv", [0.805], note="left out as gaps")


def test_a_workbook_with_a_title_dates_and_gaps():
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Only notes here"])
    start = datetime.datetime(2026, 3, 1)
    for name, x in (("Run 1", [start + datetime.timedelta(hours=i) for i in range(100)]), ("Second", X)):
        sheet = book.create_sheet(name)
        for row in (["Gauge 7; level, in m"], [], ["time", "level"], *zip(x, [None if u != u else u for u in HOLED])):
            sheet.append(row)
    book.save("u.xlsx")
    assert_steps("u.xlsx", [pandas.Timestamp(start).timestamp() + 59.5 * 3600], note="Second", within=60)
    assert_steps("u.xlsx --dataset Second --column level")
