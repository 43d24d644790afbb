"""The headings of pump tables, in English, Italian, German, French, Spanish and Portuguese."""

import dataclasses
import re

from dutypoint.formats.item_columns import MAKER, MODEL_NAMES, NOTE, QUALITY, SERIES, SOURCE
from dutypoint.formats.tables import Field, Heading, Vocabulary
from dutypoint.records import EFFICIENCY, FLOW, HEAD, INPUT_POWER, NPSHR, POWER
from dutypoint.units import Kind

POINT_COLUMNS = {
    "flow": FLOW,
    "head": HEAD,
    "efficiency": EFFICIENCY,
    "power": POWER,
    "npshr": NPSHR,
    "input power": INPUT_POWER,
}
ELECTRICAL = ("input power", "overall efficiency")

_LABEL = re.compile(
    r"[Øø⌀@]? ?(?<![\d.,/])\d{2,5}(?:[.,]\d+)? ?(?:mm|rpm|hz)?(?!\d)", re.IGNORECASE
)


def label_in(heading: str) -> str:
    """The impeller or speed that a heading such as "H Ø200 [m]" names, if any."""
    match = _LABEL.search(heading)
    # A power of ten, as in "Q (1000 gpm)", scales the unit.
    return match[0].strip(" @") if match and not re.fullmatch(" ?10+ ?", match[0]) else ""


class _PumpWords(Vocabulary):
    def heading(self, text: str, column: int = 0) -> Heading | None:
        """Also a quantity of one curve among several, as in "H 200 mm [m]"."""
        if len(text) < 80 and not text[:1].isdigit() and label_in(text):
            found = super().heading(
                re.sub(r"\(\s*\)|\[\s*\]", "", _LABEL.sub(" ", text, 1)), column
            )
            if found and found.unit and found.field.key in POINT_COLUMNS:
                return dataclasses.replace(found, text=text)
        return super().heading(text, column)


PUMP_WORDS = _PumpWords(
    Field(
        "flow",
        "Q, Qv, Vdot, flow rate, rate, volume flow, volume flow rate, volumetric flow, capacity, "
        "discharge, delivery, pump flow, portata, Förderstrom, Foerderstrom, Fördermenge, "
        "Volumenstrom, Durchfluss, débit, caudal, gasto, vazão, debiet",
        Kind.FLOW,
        units_alone="gpm, US gpm, m3/h, l/s, l/min",
        option="flow_unit",
        repeats=True,
    ),
    Field(
        "head",
        "H, TDH, total head, pump head, total dynamic head, differential head, delivery head, "
        "pressure, differential pressure, dp, Δp, prevalenza, prevalenza totale, altezza, "
        "pressione, Förderhöhe, Foerderhoehe, Druck, hauteur, hauteur manométrique, HMT, "
        "hauteur manométrique totale, pression, altura, altura manométrica, altura total, "
        "altura manométrica total, AMT, carga, presión, pressão, opvoerhoogte",
        Kind.HEAD,
        Kind.PRESSURE,
        symbols="p",
        option="head_unit",
        repeats=True,
    ),
    Field(
        "efficiency",
        "η, eta, eff, effy, η2, eta2, ηp, eta pump, pump efficiency, hydraulic efficiency, "
        "rendimento, rendimento pompa, rendimento idraulico, efficienza, Wirkungsgrad, "
        "Pumpenwirkungsgrad, rendement, rendement hydraulique, rendimiento, eficiencia, rend",
        Kind.PERCENTAGE,
    ),
    Field(
        "power",
        "P, P2, shaft power, brake power, absorbed power, power absorbed, pump power, potenza, "
        "potenza all'asse, potenza all'albero, potenza assorbita, Leistung, Wellenleistung, "
        "Leistungsbedarf, puissance, puissance à l'arbre, puissance absorbée, potencia, "
        "potencia en el eje, potencia al eje, potencia absorbida, potência no eixo",
        Kind.POWER,
        units_alone="bhp",
        option="power_unit",
    ),
    Field(
        "npshr",
        "NPSH, NPSH3, NPSH required, required NPSH, NPSH req, NPSHR-values, NPSH richiesto, "
        "NPSH erf, NPSH-Wert, NPSH requis, NPSH requerido",
        Kind.HEAD,
        option="npsh_unit",
    ),
    Field(
        "input power",
        "P1, power input, power P1, electrical power, electric power, motor input, potenza P1, "
        "potenza elettrica, potenza assorbita P1, Leistung P1, Leistungsaufnahme, "
        "Aufnahmeleistung, puissance P1, puissance électrique, puissance absorbée P1, "
        "potencia P1, potencia eléctrica, potência elétrica, potencia absorbida P1",
        Kind.POWER,
    ),
    Field(
        "overall efficiency",
        "η1, eta1, ηtot, eta total, total efficiency, wire-to-water efficiency, "
        "rendimento totale, rendimento globale, Gesamtwirkungsgrad, rendement global, "
        "rendimiento global, rendimiento total, rendimento global",
        Kind.PERCENTAGE,
    ),
    MAKER,
    SERIES,
    Field(
        "model",
        f"{MODEL_NAMES}, pump, pump model, pump type, pump name, pompa, tipo pompa, pompa tipo, "
        "Pumpe, Pumpentyp, pompe, type de pompe, bomba, tipo de bomba, model no, "
        "model number, pump id",
        vital=True,
    ),
    Field(
        "name",
        "type, size, curve, curve id, curve name, tipo, Typ, nome, nom, nombre, Baugröße, "
        "Bezeichnung",
        vital=True,
    ),
    Field(
        "speed",
        "n, rotational speed, pump speed, rated speed, nominal speed, velocità, giri, Drehzahl, "
        "Nenndrehzahl, vitesse, vitesse de rotation, velocidad, velocidade, rotação",
        Kind.SPEED,
        units_alone="rpm, 1/min, min-1",
        vital=True,
    ),
    Field(
        "frequency",
        "f, freq, frequenza, Frequenz, fréquence, frecuencia, frequência",
        Kind.FREQUENCY,
        units_alone="Hz",
        vital=True,
    ),
    Field(
        "impeller",
        "D, D2, Ø, diameter, impeller diameter, impeller dia, impeller size, trim, girante, "
        "diametro, diametro girante, Laufrad, Laufraddurchmesser, Durchmesser, roue, diamètre, "
        "diamètre de roue, diamètre roue, rodete, impulsor, diámetro del rodete, "
        "diámetro del impulsor, rotor, diâmetro do rotor",
        Kind.DIAMETER,
        option="label_unit",
        vital=True,
    ),
    Field("min impeller", "minimum impeller, min impeller diameter, D min", Kind.DIAMETER),
    Field("stages", "stage, stadi, Stufen, Stufenzahl, étages, etapas, estágios", numeric=True),
    Field(
        "rated power",
        "motor, motor power, motor rating, nominal power, Pn, potenza nominale, potenza motore, "
        "motore, Nennleistung, Motorleistung, puissance nominale, moteur, potencia nominal",
        Kind.POWER,
    ),
    Field("best flow", "BEP flow, Q BEP, Q opt", Kind.FLOW),
    Field("best efficiency", "BEP efficiency, max efficiency, η max, eta max", Kind.PERCENTAGE),
    Field(
        "min flow",
        "minimum flow, least flow, minimum continuous flow, MCSF, portata minima, "
        "Mindestförderstrom, débit minimal, caudal mínimo, vazão mínima",
        Kind.FLOW,
    ),
    Field(
        "max pressure",
        "maximum pressure, greatest pressure, max working pressure, max operating pressure, MAWP, "
        "pressione massima, max Betriebsdruck, pression maximale, presión máxima, pressão máxima",
        Kind.PRESSURE,
    ),
    Field(
        "free passage",
        "solids passage, throughlet, passaggio libero, freier Durchgang, Kugeldurchgang, "
        "passage libre, paso libre, passagem livre",
        Kind.DIAMETER,
    ),
    Field("construction", "costruzione, Bauart, construcción, construção"),
    Field("old edition", numeric=True),
    Field("service"),
    Field("speed assumed"),
    Field("efficiency quality"),
    Field("given units"),
    QUALITY,
    SOURCE,
    NOTE,
)
