"""The headings of profiles, in English, Italian, German, French, Spanish and Portuguese."""

import re
from dataclasses import replace

from dutypoint.formats.tables import Field, Heading, Vocabulary
from dutypoint.units import Kind, Unit

LEVELS = ("pipe level", "crown level", "elevation", "ground level")
"""In the order in which they are preferred."""

_WITH_DATUM = re.compile(r"(m|ft|feet)(?:[ .,(]+[^\W\d].*|[A-ZÜü]{2}.*)|[A-Z]{2,}[ \d]*,? (m|ft)")
_STEP = re.compile(r"(?i)(dist\w*\.?|entfernung) ?([\[(].*)?")
_PIPE_WORDS = ("pipe", "cl", "conduite", "condotta", "tubo", "tubería")
"""Alone, these may head a pipe's number, size or class. CL is also a manhole's cover level."""
_LINKS = ("", "of", "de", "del", "della", "di", "du", "do", "da", "la")


class _Level(Field):
    def __init__(self, key: str, names: str) -> None:
        super().__init__(
            key,
            names,
            Kind.LENGTH,
            option="length_unit",
            family="level",
            vital=True,
            likely=(-500, 15_000),
        )

    def find_unit(self, spelling: str) -> Unit | None:
        """Also with any country's datum, as in m DVR90 or NAVD88 ft."""
        datum = _WITH_DATUM.fullmatch(spelling.strip(" _[]()"))
        return super().find_unit(spelling) or (datum and super().find_unit(datum[1] or datum[2]))


class _ProfileWords(Vocabulary):
    def headings(self, cells: list[str]) -> list[Heading]:
        found = self._with_plan(super().headings(cells))
        for column in sorted({*range(len(cells))} - {item.column for item in found}):
            level = self._compound(cells[column], column)
            found += [level] if level and all(i.field is not level.field for i in found) else []
        # Beside a chainage, a plain distance is the step from the point before.
        along = [
            item for item in found if item.field.key == "chainage" and item.text[0] not in "xX"
        ]
        steps = [item for item in along if _STEP.fullmatch(item.text)]
        if len(steps) < len(along) and len({item.unit for item in along}) == 1:
            found = [item for item in found if item not in steps]
        return sorted(found, key=lambda item: item.column)

    def _compound(self, text: str, column: int) -> Heading | None:
        """A level whose every word names one, as in "Pipe CL Elev (ft)" and "Z terrain"."""
        name, unit = re.split(r"(?=[\[(]|\Z)", text[:80], maxsplit=1)
        words = [word for word in re.split(r"[\W_]+", name.lower()) if word not in _LINKS]
        if "height" in words or not (unit or len(words) > 1):
            return None
        named = (self.heading("invert" if word in _PIPE_WORDS else word) for word in words)
        keys = {item and item.field.key for item in named}
        if "crown level" in keys:
            keys.discard("pipe level")
        if len(own := keys - {"elevation"}) != 1 or (key := own.pop()) not in LEVELS:
            return None
        level = self.heading(f"{key} {unit}", column)
        is_level = level and (level.unit_text is None or (level.unit and level.unit.factor > 0.3))
        return replace(level, text=text) if level and is_level else None

    def _with_plan(self, found: list[Heading]) -> list[Heading]:
        """Alone, x and y are a chainage and a level. Beside another level they are coordinates."""
        plan = {
            key: item for item in found for key in "xy" if re.match(f"(?i){key}(\\b|_)", item.text)
        }
        if len(plan) < 2 or sum(item.field.key in LEVELS for item in found) < 2:
            return found
        fields = {plan["x"]: self.fields["easting"], plan["y"]: self.fields["northing"]}
        return [replace(item, field=fields.get(item, item.field)) for item in found]


def _coordinate(key: str, names: str) -> Field:
    return Field(key, names, Kind.LENGTH, option="length_unit", family="along", likely=(500, 1e8))


PROFILE_WORDS = _ProfileWords(
    Field(
        "chainage",
        "distance, dist, station, sta, stationing, ch, chain, x, cumulative distance, "
        "cumulative length, cum dist, progressiva, distanza, distanza progressiva, "
        "distanze progressive, entfernung, stationierung, kilometrierung, pk, abscisse, "
        "distance cumulée, distances cumulées, longueur cumulée, distancia, distancia acumulada, "
        "dist acum, longitud acumulada, long acum, distancia al origen, abscisa, progresiva, "
        "cadenamiento, kilometraje, estaca, distância acumulada, extensão acumulada",
        Kind.LENGTH,
        option="length_unit",
        family="along",
    ),
    _Level(
        "pipe level",
        "bop, bottom of pipe, "
        "proposed invert, pipe elevation, pipe elev, invert, invert level, "
        "invert elevation, invert elev, inv, il, pipe il, centreline, centerline, "
        "centreline level, centerline elevation, quota tubo, quota condotta, "
        "quota scorrimento, quota asse, quota di progetto, rohrsohle, sohle, sohlhöhe, rohrachse, "
        "fil d'eau, cote fil d'eau, radier, cote radier, cote projet, cote conduite, "
        "cota tubería, cota tubo, rasante, cota rasante, cota batea, cota da tubulação, "
        "cota do tubo, geratriz inferior, cota de projeto",
    ),
    _Level(
        "crown level",
        "crown, pipe crown, crown elevation, soffit, soffit level, obvert, top of pipe, "
        "estradosso, rohrscheitel, génératrice supérieure, cota clave, geratriz superior",
    ),
    _Level(
        "elevation",
        "elev, ele, el, level, rl, reduced level, z, y, height, altitude, alt, quota, quote, "
        "altitudine, höhe, hoehe, cote, altimétrie, cota, elevación, elevação, altitud, altura",
    ),
    _Level(
        "ground level",
        "ground, ground elevation, ground elev, existing ground, existing ground level, "
        "existing grade, rim, "
        "natural ground, gl, ngl, egl, eg, terrain, surface, surface level, terreno, "
        "quota terreno, gelände, geländehöhe, gok, terrain naturel, tn, cote tn, cote terrain, "
        "cota terreno, cota del terreno, cota do terreno, terreno natural",
    ),
    Field(
        "depth",
        "cut, trench depth, invert depth, "
        "cover, depth of cover, cover depth, depth to invert, pipe depth, profondità, "
        "ricoprimento, Tiefe, Überdeckung, profondeur, couverture, profundidad, tapada, "
        "profundidade, recobrimento",
        Kind.LENGTH,
        vital=True,
    ),
    _coordinate("easting", "east, e, est, Rechtswert, Ostwert, este, leste"),
    _coordinate("northing", "north, n, nord, Hochwert, Nordwert, norte"),
    Field("longitude", "lon, long, lng, longitudine, Längengrad", numeric=True, family="along"),
    Field("latitude", "lat, latitudine, Breitengrad, latitud", numeric=True, family="along level"),
    Field(
        "label",
        "name, no, nr, id, point, node, peg, picchetto, punto, punkt, ponto, nome, nombre, nom",
    ),
    Field(
        "diameter",
        "bore, d, dia, inside diameter, internal diameter, inner diameter, pipe diameter, "
        "diametro, diametro interno, durchmesser, innendurchmesser, diamètre, diamètre intérieur, "
        "diámetro interior, size, pipe size",
        Kind.DIAMETER,
        vital=True,
    ),
    Field("dn", "nominal diameter", Kind.DIAMETER, usual_unit="mm", vital=True),
    Field("material", "pipe material, materiale, werkstoff, matériau", vital=True),
    Field("hazen williams", "c, hw, chw, c factor, hazen williams c", numeric=True, vital=True),
    turns=True,
)
