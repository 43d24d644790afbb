"""Loss coefficients of named fittings, from the `fluids` library.

A fitting loses K = k + laminar_k / Re velocity heads of its pipe. Bends, tees and most valves
follow Darby's 3-K method, which holds in laminar flow too. The rest follow Crane's TP 410 and
hold in turbulent flow. All valves are fully open and of the pipe's own size.
"""

import re
from typing import NamedTuple

from dutypoint.names import words_of

_DARBY = {
    "elbow 90": "Elbow, 90°, flanged, welded, bends, (r/D = 1)",
    "elbow 90 long": "Elbow, 90°, (r/D = 2)",
    "elbow 90 threaded": "Elbow, 90°, threaded, standard, (r/D = 1)",
    "elbow 90 mitred": "Elbow, 90°, mitered, 1 weld, (90°)",
    "elbow 45": "Elbow, 45°, threaded standard, (r/D = 1)",
    "elbow 45 long": "Elbow, 45°, long radius, (r/D = 1.5)",
    "elbow 180": "Elbow, 180°, flanged, (r/D = 1)",
    "tee run": "Tee, Run-through, flanged, (r/D = 1)",
    "tee branch": "Tee, Through-branch, (as elbow), flanged, (r/D = 1)",
    "gate valve": "Valve, Gate valve, standard, β = 1",
    "ball valve": "Valve, Ball valve, standard, β = 1",
    "plug valve": "Valve, Plug valve, straight through",
    "globe valve": "Valve, Globe valve, standard, β = 1",
    "angle valve": "Valve, Angle valve, 90°, full line size, β = 1",
    "diaphragm valve": "Valve, Diaphragm, dam type",
    "swing check valve": "Valve, Swing check",
    "lift check valve": "Valve, Lift check",
}
_CRANE = {
    "butterfly valve": ("K_butterfly_valve_Crane", 0),
    "foot valve": ("K_foot_valve_Crane", 0),
    "foot valve hinged": ("K_foot_valve_Crane", 1),
}
_FIXED = {"entrance": 0.5, "entrance projecting": 0.78, "entrance rounded": 0.04, "exit": 1.0}
_OTHER_WORDS = {"bend": "elbow", "deg": "", "degree": "", "radiu": "", "entry": "entrance"}
_USUAL = {"elbow": "elbow 90", "elbow long": "elbow 90 long"} | dict.fromkeys(
    ("check valve", "non return valve", "nrv"), "swing check valve"
)

FITTINGS = (*_DARBY, *_CRANE, *_FIXED)


class Resistance(NamedTuple):
    k: float
    laminar_k: float = 0.0


def count_and_name(text: str) -> tuple[int, str]:
    """From such as "4 x elbow 90". In "90 bend" the number is an angle."""
    match = re.fullmatch(r"(?!(?:45|90|180)(?! ?[x×*]))(\d{1,5})(?: ?[x×*] ?| )(.+)", text.strip())
    return (int(match[1]), match[2]) if match else (1, text.strip())


def usual_name(name: str) -> str:
    """The one of `FITTINGS` that a plural, another order or a usual word means; else `name`.

    >>> [usual_name(name) for name in ("bends", "45° bends", "NRV", "gate valves")]
    ['elbow 90', 'elbow 45', 'swing check valve', 'gate valve']
    """
    words = {_OTHER_WORDS.get(word, word) for word in words_of(re.sub(r"(?<=[^s])s\b", "", name))}
    plain = " ".join(sorted(words - {""}))
    return _USUAL.get(plain) or next(
        (own for own in FITTINGS if sorted(own.split()) == plain.split()), name
    )


def fitting_resistance(name: str, diameter: float) -> Resistance:
    """One of `FITTINGS` in a bore of `diameter` m. Darby's size is the bore in inches."""
    if name in _FIXED:
        return Resistance(_FIXED[name])
    from fluids import fittings

    if name in _CRANE:
        function, style = _CRANE[name]
        return Resistance(getattr(fittings, function)(D=diameter, style=style))
    turbulent = fittings.Darby3K(NPS=diameter / 0.0254, Re=float("inf"), name=_DARBY[name])
    return Resistance(turbulent, fittings.Darby[_DARBY[name]][0])
