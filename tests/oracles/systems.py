"""Prints what PROJ makes of a place in each of a seeded sample of EPSG's systems, with the system's text in every dialect."""

import json
import random
from collections import defaultdict
from pathlib import Path

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

rows = [line.split("\t") for line in (Path(__file__).parents[2] / "src/Formats/Systems/epsg.tsv").read_text("utf-8").splitlines()]
methods = {row[0][1:]: row[1] for row in rows if row[0][0] == "t"}
by_method = defaultdict(list)
for row in rows:
    if row[0][0] == "p":
        by_method[methods.get(row[4])].append(int(row[0][1:]))

draw = random.Random(24)
answers = []
for method in "9807 9808 9801 9802 9804 9805 1024 9809 9810 9829 9812 9815 9806 9822 9820".split():
    for code in draw.sample(by_method[method], min(12, len(by_method[method]))):
        system = CRS.from_epsg(code)
        axes = {axis.direction for axis in system.axis_info}
        if len(axes) == 2 and axes != {"east", "north"} and method != "9808":
            continue

        west, south, east, north = system.area_of_use.bounds
        longitude, latitude = west + (east - west) % 360 * draw.uniform(0.3, 0.7), south + (north - south) * draw.uniform(0.3, 0.7)
        base = system.geodetic_crs
        radians, meridian = base.axis_info[0].unit_conversion_factor, base.prime_meridian
        angles = np.radians([longitude, latitude]) / radians - [meridian.longitude * meridian.unit_conversion_factor / radians, 0]
        try:
            x, y = Transformer.from_crs(base, system, always_xy=True).transform(*angles)
        except ProjError:
            continue

        metres = system.axis_info[0].unit_conversion_factor
        texts = [f"EPSG:{code}", system.to_wkt("WKT2_2019"), *filter(None, map(system.to_wkt, ["WKT1_GDAL", "WKT1_ESRI"]))]
        answers.append(dict(longitude=longitude, latitude=latitude, x=x * metres, y=y * metres, metres=metres, texts=texts))

print(json.dumps(answers))
