"""Prints src/Formats/Systems/epsg.tsv from the copy of the EPSG dataset that PROJ holds. Needs pyproj."""

import math
from typing import Dict, Iterator, List

from pyproj import CRS
from pyproj.database import get_codes, get_database_metadata, get_units_map

CREDIT = """\
# Drawn by tools/epsg.py from the EPSG Geodetic Parameter Dataset {version}, which IOGP owns: https://epsg.org/terms-of-use.html
# Lengths were converted to metres and angles to degrees. It comes with no warranty. The first letter says what a row holds:
# p projected system: name, metres in its unit, geographic system, conversion (0 if the axes are turned from those of its method)
# g geographic system: name, degrees in its unit, datum, ellipsoid, radius, inverse flattening, prime meridian
# v vertical system: metres up in its unit
# c compound system: horizontal and vertical system
# t conversion: method, values of its parameters
# m method: name, names of its parameters
# u unit of length: metres"""


def text(value: object) -> str:
    return f"{value:.13g}" if isinstance(value, float) else str(value)


def code_of(system: CRS) -> str:
    return str(system.to_json_dict().get("id", {}).get("code", ""))


def systems(*kinds: str) -> Iterator[CRS]:
    for code in sorted({int(code) for kind in kinds for code in get_codes("EPSG", kind, allow_deprecated=True)}):
        yield CRS.from_epsg(code)


def add_projected(rows: Dict[str, List[object]], system: CRS) -> None:
    conversion, base = system.coordinate_operation, system.geodetic_crs
    assert conversion is not None and base is not None
    number = conversion.to_json_dict()["id"]["code"]
    sizes = [(float(each.value) * each.unit_conversion_factor, each.unit_category) for each in conversion.params]
    is_turned = any(axis.direction == "west" for axis in system.axis_info) and "South Orientated" not in conversion.method_name
    rows["p" + code_of(system)] = [system.name, system.axis_info[0].unit_conversion_factor, code_of(base), 0 if is_turned else number]
    rows[f"t{number}"] = [conversion.method_code, *(math.degrees(size) if kind == "angular" else size for size, kind in sizes)]
    names: List[object] = [conversion.method_name, *(each.name for each in conversion.params)]
    assert rows.setdefault(f"m{conversion.method_code}", names) == names


def add_geographic(rows: Dict[str, List[object]], system: CRS) -> None:
    datum, shape, meridian = system.datum, system.ellipsoid, system.prime_meridian
    assert datum is not None and shape is not None and meridian is not None
    rows["g" + code_of(system)] = [
        system.name, math.degrees(system.axis_info[0].unit_conversion_factor), datum.name.replace(" ensemble", ""), shape.name,
        shape.semi_major_metre, shape.inverse_flattening,
        math.degrees(float(meridian.longitude) * float(meridian.unit_conversion_factor))]


def main() -> None:
    rows: Dict[str, List[object]] = {}
    for system in systems("PROJECTED_CRS"):
        add_projected(rows, system)
    for system in systems("GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS"):
        add_geographic(rows, system)
    for system in systems("VERTICAL_CRS"):
        axis = system.axis_info[0]
        rows["v" + code_of(system)] = [float(axis.unit_conversion_factor) * (-1 if axis.direction == "down" else 1)]
    for system in systems("COMPOUND_CRS"):
        rows["c" + code_of(system)] = [code_of(part) for part in system.sub_crs_list]
    for unit in get_units_map("EPSG", "linear", allow_deprecated=True).values():
        rows["u" + unit.code] = [unit.conv_factor]

    print(CREDIT.format(version=get_database_metadata("EPSG.VERSION")))
    for key in sorted(rows, key=lambda key: (key[0], int(key[1:]))):
        print("\t".join([key, *map(text, rows[key])]))


if __name__ == "__main__":
    main()
