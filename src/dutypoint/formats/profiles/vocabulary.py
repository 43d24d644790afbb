"""The headings of profiles, in English, Italian, German, French, Spanish and Portuguese."""

import re
from dataclasses import replace

from dutypoint.formats.tables import Field, Heading, Vocabulary
from dutypoint.units import Kind, Unit

LEVELS = ("pipe level", "crown level", "elevation", "ground level")
"""In the order in which they are preferred."""

_WITH_DATUM = re.compile(r"(m|ft|feet)(?:[ .,(]+[^\W\d].*|[A-ZÜü]{2}.*)|[A-Z]{2,}[ \d]*,? (m|ft)")


class _Level(Field):
    def __init__(self, key: str, names: str) -> None:
        super().__init__(key, names, Kind.LENGTH, option="length_unit", family="level", vital=True)
        self.likely = (-500, 15_000)

    def find_unit(self, spelling: str) -> Unit | None:
        """Also with any country's datum, as in m DVR90 or NAVD88 ft."""
        datum = _WITH_DATUM.fullmatch(spelling.strip(" _[]()"))
        return super().find_unit(spelling) or (datum and super().find_unit(datum[1] or datum[2]))


class _ProfileWords(Vocabulary):
    def headings(self, cells: list[str]) -> list[Heading]:
        """Alone, x and y are a chainage and a level. Beside another level they are coordinates."""
        found = super().headings(cells)
        plan = {
            key: item for item in found for key in "xy" if re.match(f"(?i){key}(\\b|_)", item.text)
        }
        if len(plan) < 2 or sum(item.field.key in LEVELS for item in found) < 2:
            return found
        fields = {plan["x"]: self.fields["easting"], plan["y"]: self.fields["northing"]}
        return [replace(item, field=fields.get(item, item.field)) for item in found]


def _coordinate(key: str, names: str) -> Field:
    field = Field(key, names, Kind.LENGTH, option="length_unit", family="along")
    field.likely = (15e3, 1e8)
    return field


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
        "pipe, proposed invert, pipe elevation, pipe elev, invert, invert level, "
        "invert elevation, invert elev, inv, il, pipe il, centreline, centerline, "
        "centreline level, centerline elevation, cl, quota tubo, quota condotta, "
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
        "natural ground, gl, ngl, egl, eg, terrain, surface, surface level, terreno, "
        "quota terreno, gelände, geländehöhe, gok, terrain naturel, tn, cote tn, cote terrain, "
        "cota terreno, cota del terreno, cota do terreno, terreno natural",
    ),
    Field(
        "depth",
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
)
