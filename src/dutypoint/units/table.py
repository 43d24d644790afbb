"""The closed table of units, in this trade's spellings, and the kinds of quantity they serve."""

import math
from enum import Enum
from typing import NamedTuple

from dutypoint.units.spelling import abbreviated, plain

GRAVITY = 9.80665
ATMOSPHERE_PA = 101_325.0
ZERO_CELSIUS_K = 273.15

_FOOT = 0.3048
_INCH = 0.0254
_POUND = 0.45359237
_US_GALLON = 3.785411784e-3
_IMPERIAL_GALLON = 4.54609e-3
_PSI = _POUND * GRAVITY / _INCH**2
_HOUR = 3600.0
_DAY = 86_400.0


class Unit(NamedTuple):
    """A unit: SI = value × factor + offset."""

    symbol: str
    factor: float
    spellings: str = ""
    offset: float = 0.0
    us: bool = False

    def to_si(self, value: float) -> float:
        return value * self.factor + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.factor


class _Saybolt(Unit):
    """Saybolt Universal seconds at 100 °F, after ASTM D2161."""

    def from_si(self, value: float) -> float:
        cst = value * 1e6
        cubic = 3930.2 + 262.7 * cst + 23.97 * cst**2 + 1.646 * cst**3
        return 4.6324 * cst + (1e5 + 3264 * cst) / cubic

    def to_si(self, value: float) -> float:
        viscosity = 0.0
        for _ in range(80):
            viscosity = max(viscosity + (min(value, 1e12) - self.from_si(viscosity)) / 4.6324e6, 0)
        return viscosity


_FLOW = (
    Unit("l/s", 1e-3, "lps ls dm3/s"),
    Unit("m³/h", 1 / _HOUR, "m3h m3hr m3ph cmh m3/u mch klph"),
    Unit("m³/s", 1.0, "m3s m3ps cms cumec cumecs"),
    Unit("gpm", _US_GALLON / 60, "usgpm gal/min usgal/min", us=True),
    Unit("l/min", 1e-3 / 60, "lpm lmin l/m l/' dm3/min"),
    Unit("l/h", 1e-3 / _HOUR, "lph"),
    Unit("m³/min", 1 / 60, "cmm"),
    Unit("m³/d", 1 / _DAY, "cmd m3d kld"),
    Unit("ML/d", 1e3 / _DAY, "mld"),
    Unit("cfs", _FOOT**3, "ft3/s cusec cusecs", us=True),
    Unit("cfm", _FOOT**3 / 60, "ft3/min", us=True),
    Unit("gph", _US_GALLON / _HOUR, "gal/h usgal/h usgph", us=True),
    Unit("mgd", 1e6 * _US_GALLON / _DAY, "usmgd", us=True),
    Unit("igpm", _IMPERIAL_GALLON / 60, "impgpm imgpm ukgpm impgal/min", us=True),
    Unit("imgd", 1e6 * _IMPERIAL_GALLON / _DAY, us=True),
    Unit("afd", 43_560 * _FOOT**3 / _DAY, "acre-ft/d", us=True),
    Unit("l/d", 1e-3 / _DAY, "lpd"),
    Unit("gpd", _US_GALLON / _DAY, "gal/d usgal/d usgpd", us=True),
    Unit("igph", _IMPERIAL_GALLON / _HOUR, "impgph impgal/h", us=True),
)
_LENGTH = (
    Unit("m", 1.0, "mlc mcl mfls"),
    Unit("mm", 1e-3),
    Unit("ft", _FOOT, "' ftlc", us=True),
    Unit("in", _INCH, "inch inches \" ''", us=True),
    Unit("cm", 1e-2),
    Unit("km", 1e3),
    Unit("µm", 1e-6, "um micron microns"),
    Unit("mi", 5280 * _FOOT, "mile miles", us=True),
)


def _pressures(marks: str) -> tuple[Unit, ...]:
    """`marks` are the suffixes that this kind may carry, as in barg and bar(a)."""
    units = (
        Unit("bar", 1e5, "bars"),
        Unit("kPa", 1e3),
        Unit("Pa", 1.0, "n/m2"),
        Unit("psi", _PSI, us=True),
        Unit("mbar", 1e2, "hpa"),
        Unit("MPa", 1e6, "n/mm2"),
        Unit("GPa", 1e9),
        Unit("atm", ATMOSPHERE_PA),
        Unit("mH2O", 1e3 * GRAVITY, "mca mwc mwk mws mce mwg"),
        Unit("mmH2O", GRAVITY, "mmca mmwc mmws kgf/m2"),
        Unit("kgf/cm²", 1e4 * GRAVITY, "kg/cm2"),
        Unit("ftH2O", 1e3 * GRAVITY * _FOOT, "ftwc", us=True),
        Unit("inH2O", 1e3 * GRAVITY * _INCH, "inwc inwg", us=True),
        Unit("inHg", 3386.38864, us=True),
    )
    suffixes = [form for word in marks.split() for form in (word, f"({word})")]
    return tuple(
        unit._replace(spellings=" ".join([unit.spellings, *(unit.symbol + s for s in suffixes)]))
        for unit in units
    )


_PERCENT = Unit("%", 0.01, "percent pct")
_SLOPE = (
    _PERCENT,
    Unit("mm/m", 1e-3, "m/km"),
    Unit("m/m", 1.0),
    Unit("‰", 1e-3, "permille"),
    Unit("ft/ft", 1.0, us=True),
    Unit("ft/100ft", 0.01, us=True),
    Unit("in/ft", 1 / 12, us=True),
    Unit("ft/mi", 1 / 5280, "ft/mile", us=True),
)
_TEMPERATURE = (
    Unit("°C", 1.0, "degc c celsius oc", ZERO_CELSIUS_K),
    Unit("°F", 5 / 9, "degf f fahrenheit of", ZERO_CELSIUS_K - 32 * 5 / 9, us=True),
    Unit("K", 1.0, "kelvin"),
)
_DENSITY = (
    Unit("kg/m³", 1.0, "kg/mc"),
    Unit("kg/l", 1e3, "kg/dm3 g/cm3 g/ml t/m3"),
    Unit("lb/ft³", _POUND / _FOOT**3, "pcf lbs/ft3", us=True),
    Unit("SG", 1e3),
    Unit("lb/gal", _POUND / _US_GALLON, "lb/usgal", us=True),
)
_VISCOSITY = (
    Unit("cSt", 1e-6, "mm2/s centistokes"),
    Unit("m²/s", 1.0),
    Unit("ft²/s", _FOOT**2, us=True),
    _Saybolt("SSU", math.nan, "sus", us=True),
)
_DYNAMIC_VISCOSITY = (Unit("mPa·s", 1e-3, "cp"), Unit("Pa·s", 1.0))
_MASS_FLOW = (
    Unit("t/h", 1e3 / _HOUR, "t/hr tonne/h tonnes/h"),
    Unit("kg/h", 1 / _HOUR, "kg/hr"),
    Unit("kg/s", 1.0),
    Unit("kg/min", 1 / 60),
    Unit("lb/h", _POUND / _HOUR, "lb/hr lbs/h lbs/hr", us=True),
    Unit("lb/min", _POUND / 60, us=True),
)
_VELOCITY = (
    Unit("m/s", 1.0, "m/sec"),
    Unit("ft/s", _FOOT, "fps", us=True),
    Unit("ft/min", _FOOT / 60, "fpm", us=True),
)
_POWER = (
    Unit("kW", 1e3),
    Unit("W", 1.0, "watt watts"),
    Unit("hp", 550 * _FOOT * _POUND * GRAVITY, "bhp", us=True),
    Unit("CV", 75 * GRAVITY, "ps ch"),
)
_SPEED = (Unit("rpm", 1.0, "1/min min-1 r/min rev/min u/min tr/min giri/min upm"),)
_ANGLE = (Unit("deg", 1.0, "° degree degrees o"), Unit("rad", 180 / math.pi))
_VOLUME = (
    Unit("m³", 1.0, "mc"),
    Unit("l", 1e-3, "litre litres"),
    Unit("ft³", _FOOT**3, us=True),
    Unit("gal", _US_GALLON, "usgal", us=True),
)
_MASS = (Unit("kg", 1.0), Unit("t", 1e3), Unit("lb", _POUND, "lbs", us=True))
_TIME = (Unit("h", _HOUR, "hr hour hours"), Unit("s", 1.0, "sec"), Unit("min", 60.0))
_DURATION = (*_TIME, Unit("ms", 1e-3))
_AREA = (Unit("m²", 1.0, "sqm mq"), Unit("ft²", _FOOT**2, "sqft", us=True), Unit("cm²", 1e-4))
_INERTIA = (Unit("kg·m²", 1.0, "kg-m2"), Unit("lb·ft²", _POUND * _FOOT**2, "lb-ft2", us=True))
_SALINITY = (Unit("g/kg", 1e-3, "‰"), _PERCENT, Unit("kg/kg", 1.0))


class Kind(Enum):
    """What a quantity is: its units, an example, the units it is shown in, and its SI limit.

    Values are SI, but for speeds in rpm and angles in degrees. The limits lie far above any
    real plant; they stop a slip of the keyboard before it overflows a formula.
    """

    FLOW = ("flow", _FLOW, "60 l/s", "l/s", "gpm", 1e4)
    AIR_FLOW = ("air flow", _FLOW, "900 m3/h", "m³/h", "cfm", 1e5)
    HEAD = ("head", _LENGTH, "73.7 m", "m", "ft", 1e5)
    LENGTH = ("length", _LENGTH, "250 m", "m", "ft", 1e8)
    DIAMETER = ("diameter", _LENGTH, "400 mm", "mm", "in", 100.0)
    PRESSURE = ("pressure", _pressures("g gauge"), "0.1 bar", "kPa", "psi", 1e12)
    ABSOLUTE_PRESSURE = (
        "absolute pressure",
        _pressures("a abs absolute"),
        "2.3 kPa",
        "kPa",
        "psi",
        1e9,
    )
    SLOPE = ("slope", _SLOPE, "1%", "%", "%", 100.0)
    PERCENTAGE = ("percentage", (_PERCENT,), "80%", "%", "%", 100.0)
    TEMPERATURE = ("temperature", _TEMPERATURE, "20 degC", "°C", "°F", 2000.0)
    DENSITY = ("density", _DENSITY, "1000 kg/m3", "kg/m³", "lb/ft³", 25_000.0)
    VISCOSITY = ("viscosity", _VISCOSITY, "1 cSt", "cSt", "cSt", 10.0)
    DYNAMIC_VISCOSITY = ("dynamic viscosity", _DYNAMIC_VISCOSITY, "1 cP", "mPa·s", "mPa·s", 1e4)
    MASS_FLOW = ("mass flow", _MASS_FLOW, "5 t/h", "t/h", "lb/h", 1e5)
    VELOCITY = ("velocity", _VELOCITY, "22 m/s", "m/s", "ft/s", 2e4)
    POWER = ("power", _POWER, "7.5 kW", "kW", "hp", 1e9)
    SPEED = ("speed", _SPEED, "1450 rpm", "rpm", "rpm", 1e6)
    FREQUENCY = ("frequency", (Unit("Hz", 1.0),), "50 Hz", "Hz", "Hz", 1e4)
    ANGLE = ("angle", _ANGLE, "90 deg", "deg", "deg", 360.0)
    VOLUME = ("volume", _VOLUME, "2 m3", "m³", "ft³", 1e9)
    MASS = ("mass", _MASS, "100 kg", "kg", "lb", 1e12)
    TIME = ("time", _TIME, "8000 h", "h", "h", 1e10)
    DURATION = ("duration", _DURATION, "60 s", "s", "s", 1e6)
    AREA = ("area", _AREA, "5 m2", "m²", "ft²", 1e8)
    INERTIA = ("moment of inertia", _INERTIA, "0.6 kg m2", "kg·m²", "lb·ft²", 1e7)
    SALINITY = ("salinity", _SALINITY, "35 g/kg", "g/kg", "g/kg", 1.0)

    def __init__(
        self, label: str, units: tuple[Unit, ...], example: str, si: str, us: str, limit: float
    ) -> None:
        self.label = label
        self.units = units
        self.example = example
        self.limit = limit
        self._by_spelling = {
            plain(spelling): unit
            for unit in units
            for spelling in (unit.symbol, *unit.spellings.split())
        }
        self.si_unit = self._by_spelling[plain(si)]
        self.us_unit = self._by_spelling[plain(us)]

    def find_unit(self, spelling: str) -> Unit | None:
        """The unit of this kind with that spelling, in any letter case, or spelt out."""
        return self._by_spelling.get(plain(spelling)) or self._by_spelling.get(
            abbreviated(spelling)
        )
