"""The solver against published cases and closed forms. Heads are piezometric, in metres."""

import dataclasses
import math
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from dutypoint.physics.air.curve import AirCurve
from dutypoint.physics.air.orifice import orifice_flow
from dutypoint.physics.surge.air_valves import AirValve
from dutypoint.physics.surge.devices import Closure, Relief, Tank, Vessel
from dutypoint.physics.surge.grid import Grid, fitting_reaches
from dutypoint.physics.surge.pumps import PumpCurve, Station
from dutypoint.physics.surge.solver import Transient
from dutypoint.units import GRAVITY
from tests.support.surge import ATMOSPHERE, FOOT, area, history, line_of

SMOOTH = [(1000, 0.5, 1000, 0)]
CHAUDHRY_PUMP = PumpCurve(
    speed_rpm=1100, best_flow=0.25, best_head=60, best_power=1000 * GRAVITY * 0.25 * 60 / 0.84
)


def extremes(line, reaches, devices, duration, fed=False):
    run = Transient(Grid(line, reaches), [devices], fed)
    low, high = run.advance(round(duration / run.step))
    return low[0], high[0], run


def test_valve_closure_after_wylie_and_streeter():
    line = line_of([(600, 0.5, 1200, 0.018)], 0.4774, start=150)
    valve = Closure(at=600, outlet=0, time=2.1, exponent=1.5)
    heads = history(line, 20, [valve], 4.3, fed=True)[1][:, -1]
    assert heads[:11:2] == approx([143.49, 154.28, 165.79, 178.08, 191.11, 204.93], abs=0.1)
    assert (heads.max(), heads.min()) == approx((285.25, 92.8), abs=0.5)


@pytest.mark.parametrize("reaches", [40, 42])
def test_pipes_in_series_after_chaudhry(reaches):
    line = line_of([(550, 0.75, 1100, 0.010), (450, 0.6, 900, 0.012)], 1, start=67.7)
    openings = (1, 0.9, 0.7, 0.5, 0.3, 0.1, 0)
    valve = Closure(at=1000, outlet=0, time=6, shares=tuple(np.arange(7) / 6), openings=openings)
    assert extremes(line, reaches, [valve], 10, fed=True)[1][-1] == approx(165.8, abs=0.5)


def test_pump_trip_after_chaudhry():
    line = line_of([(450, 0.75, 900, 0.010), (550, 0.75, 1100, 0.012)], 0.5, end=59.03)
    pumps = Station(at=0, curve=CHAUDHRY_PUMP, inertia=16.85, count=2)
    times, seen = history(
        line, 100, [pumps], 8, watch=lambda run: (run.heads[0, 0], run.readings()[0, 0].now)
    )
    heads, speeds = seen.T
    assert heads.min() == approx(5.2, abs=0.5)
    assert heads.max() == approx(105, rel=0.03)
    shut = heads > 1.288 * 60 * speeds**2
    assert times[shut.argmax()] == approx(2.6, abs=0.05)


def italkali(wave_speed):
    return line_of([(2524.15, 0.3682, wave_speed, 0.01562)], 0.06, end=74)


def test_air_vessel_as_three_other_solvers_have_it():
    low, high, _ = extremes(italkali(321), 60, [Vessel(at=0, air=1.0)], 120)
    assert (high[0], low[0]) == approx((94.1, 56.6), abs=0.3)


def test_a_stiff_pipe_swings_as_a_rigid_column():
    line = italkali(12_000)
    running = 1.04 * ((74 + ATMOSPHERE) / (line.heads[0] + ATMOSPHERE)) ** (1 / 1.41)
    low, high, _ = extremes(line, 8, [Vessel(at=0, air=running, polytropic=1.41)], 30)
    assert (low[0], high[0]) == approx((49.1, 108.5), rel=0.01)


def test_throttled_vessel_after_parmakian():
    line = line_of([(3220 * FOOT, 2 * FOOT, 3660 * FOOT, 0)], 18.5 * FOOT**3, end=300 * FOOT)
    vessel = Vessel(at=0, air=4.839, inflow_loss=100 * FOOT, outflow_loss=40 * FOOT)
    low, high, _ = extremes(line, 20, [vessel], 40)
    rise, fall = (np.abs(heads[[0, 5]] / FOOT - 300) / 334 for heads in (high, low))
    assert [*rise, *fall] == approx([0.27, 0.15, 0.32, 0.21], abs=0.015)


def test_a_vapour_cavity_as_the_closed_form_has_it():
    line = line_of(SMOOTH, 0.7 * area(0.5), end=20)
    times, seen = history(
        line, 200, [], 6.5, watch=lambda run: (run.heads[0, 0], run.cavities[0, :-1].sum())
    )
    heads, cavity = seen.T
    assert cavity.max() == approx(0.1593, rel=0.01)
    assert times[1:][(heads[1:] > 0).argmax()] == approx(4.58, rel=0.01)
    assert np.median(heads[(times > 4.7) & (times < 5.9)]) == approx(68.64, rel=0.01)
    assert np.median(heads[times > 6.05]) == approx(128.64, rel=0.01)


def test_an_anti_slam_valve_cushions_the_returning_column():
    line = line_of(SMOOTH, area(0.5), end=20)
    valve = AirValve(at=0, inflow=0.05, outflow=0.005)
    run = Transient(Grid(line, 100), [[valve], []])
    low, high = run.advance(round(13.9 / run.step))
    assert low[0, 0] == approx(-0.98, rel=0.02)
    assert run.readings()[0, 0].most == approx(0.4645, rel=0.02)
    assert high[:, 0] == approx([91, 158], rel=0.02)


def test_a_curve_gives_what_its_orifice_does():
    def curve(diameter, direction):
        pressures = (0, 2e3, 1e4, 2e4, 4e4)
        flows = tuple(orifice_flow(diameter, direction, pressure) for pressure in pressures)
        return AirCurve(pressures, flows, 0)

    by_curve = AirValve(at=0, inflow=curve(0.05, "inflow"), outflow=curve(0.005, "outflow"))
    low, high, _ = extremes(line_of(SMOOTH, area(0.5), end=20), 100, [by_curve], 13.9)
    assert (low[0], high[0]) == approx((-0.98, 91), rel=0.02)


def test_surge_tank_and_relief_valve_as_the_closed_forms_have_them():
    line, shut = line_of(SMOOTH, area(0.5), start=50), Closure(at=1000, outlet=0, time=0)
    times, heads = history(line, 8, [shut, Tank(at=1000, area=5)], 100, fed=True)
    assert (heads[:, -1].max() - 50, times[heads[:, -1].argmax()]) == approx((2, 80), rel=0.01)
    for size, expected in ((0.003, 87.43), (0.03, 70)):
        relief = Relief(at=1000, head=70, area=size)
        high = extremes(line, 20, [shut, relief], 1.9, fed=True)[1]
        assert high[-1] == approx(expected, rel=0.01)


def bergant(velocity, friction):
    pipe = (37.23, 0.0221, 1319, friction)
    line = line_of([pipe], velocity * area(0.0221), start=22, levels=(0, 2.03), vapour=-10.1)
    valve = Closure(at=37.23, outlet=2.03, time=0.009)
    times, heads = history(line, 32, [valve], 0.5, fed=True)
    return times, heads[:, -1]


def test_column_separation_as_bergant_and_simpson_measured_it():
    times, heads = bergant(0.30, 0.034)
    assert 0.98 * 95.4 < heads[times > 0.1].max() < 1.10 * 95.4
    times, heads = bergant(1.40, 0.024)
    assert heads[times < 0.1].max() == approx(206, rel=0.03)
    assert np.ptp(times[(heads < -5) & (times < 0.42)]) == approx(0.323, rel=0.06)
    assert heads[times > 0.3].max() == approx(202, rel=0.10)


def test_a_pump_on_a_stiff_line_runs_down_as_the_rigid_equations_have_it():
    """Its own parabolas by the affinity laws, integrated by scipy until the flow stops."""
    flows = np.linspace(0, 0.2, 41)
    curve = dataclasses.replace(
        CHAUDHRY_PUMP,
        best_flow=0.1,
        best_head=40,
        best_power=50e3,
        flows=flows,
        heads=50 - 1000 * flows**2,
        powers=25e3 + 250e3 * flows,
    )
    line = line_of([(500, 0.3, 20_000, 0.02)], 0.1, start=38)
    resistance, omega = (2 + line.heads[0] - line.heads[-1]) / 0.1**2, 1100 * math.pi / 30

    def rates(_, state):
        flow, speed = state
        head = 50 * speed**2 - (1000 + resistance) * flow**2 - line.heads[-1]
        return head / line.inertance, -(25e3 * speed + 250e3 * flow) * speed / (20 * omega**2)

    flow, speed = solve_ivp(rates, (0, 3), [0.1, 1], rtol=1e-9).y[:, -1]
    assert flow > 0
    *_, run = extremes(line, 4, [Station(at=0, curve=curve, inertia=20, loss=2)], 3)
    assert run.readings()[0, 0].now == approx(speed, rel=0.003)


def test_a_pumps_own_points_join_the_table_without_a_step():
    flows = np.linspace(0.1, 0.3, 21)
    heads = 60 + 200 * (0.25**2 - flows**2)
    curve = dataclasses.replace(CHAUDHRY_PUMP, flows=flows, heads=heads, powers=flows * np.nan)
    assert curve.relative(flows / 0.25)[0] == approx(heads / 60)
    assert np.abs(np.diff(curve.relative(np.linspace(0, 2, 2001))[0])).max() < 0.003


def awkward(seed):
    """Three pipes over hills, with every kind of device and some at one place."""
    random = np.random.default_rng(seed)
    pipes = random.uniform((5, 0.3, 300, 0.01), (900, 0.6, 1200, 0.03), (3, 4))
    line = line_of(pipes, random.uniform(0.1, 0.3), end=45, levels=random.uniform(0, 40, 6))
    places = [0, *random.uniform(0, line.joints[-1], 2)]
    devices = [
        Vessel(at=random.choice(places), air=10 ** random.uniform(-3, 0), inflow_loss=20 * seed),
        Tank(at=places[2], area=10 ** random.uniform(-3, 0)),
        Relief(at=(at := random.choice(places)), head=line.head_at(at) + 1, area=0.004),
        *(AirValve(at=at, inflow=0.05, outflow=0.01) for at in (*places[:2], *line.chainages[1:5])),
    ]
    return line, devices, Grid(line, fitting_reaches(line, 60), [each.at for each in devices])


@pytest.mark.parametrize("seed", range(4))
def test_with_no_event_the_heads_stay_steady_to_a_millimetre(seed):
    line, devices, grid = awkward(seed)
    running = Station(at=0, curve=CHAUDHRY_PUMP, inertia=math.inf, loss=3)
    valve = Closure(at=line.joints[-1], outlet=40, time=math.inf)
    for runs, fed in (([[running, *devices], [running, valve]], False), ([[valve], devices], True)):
        for heads in Transient(grid, runs, fed).advance(400):
            assert np.abs(heads - grid.heads[::2]).max() < 1e-3


@pytest.mark.parametrize("seed", range(6))
def test_water_is_conserved(seed):
    """What the reservoir gave is in the devices, or has stretched the pipe, or filled gas."""
    line, devices, grid = awkward(seed)
    run = Transient(grid, [devices])
    before = run.cavities[0]
    level = run.readings()[0, 1].now
    run.advance(500)
    start, after = run.heads[0], run.cavities[0]
    vessel, tank, relief = (run.readings()[0, index].now for index in range(3))
    stored = devices[0].air - vessel + devices[1].area * (tank - level)
    rise = np.interp(np.arange(grid.reaches) + 0.5, np.arange(0, grid.reaches + 1, 2), start)
    rise -= (grid.heads[1:] + grid.heads[:-1]) / 2
    stretched = float(rise @ (grid.time_step / grid.impedances))
    # The stop is spread over the first step, in which half the flow still enters.
    given = after[-1] - before[-1] + line.flow * run.step / 2
    kept = stored + relief + stretched - (after - before)[:-1].sum()
    assert kept == approx(given, abs=line.flow * run.step)


def test_runs_in_one_batch_do_not_disturb_each_other():
    _, devices, grid = awkward(1)
    runs = [devices[:3], [], devices[:1]]
    together = Transient(grid, runs).advance(60)
    for number, run in enumerate(runs):
        alone = Transient(grid, [run]).advance(60)
        assert np.array(alone)[:, 0] == approx(np.array(together)[:, number], abs=0.01)


def test_memory_does_not_grow_with_the_duration():
    _, devices, grid = awkward(2)
    peaks = []
    for steps in (30, 30, 300):
        tracemalloc.start()
        Transient(grid, [devices] * 4).advance(steps)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]
