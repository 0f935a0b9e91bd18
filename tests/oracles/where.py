"""Prints the EPSG code that GDAL finds in a grid, and the longitude, latitude and value of the peak of each of its bands."""

import json
import sys

import numpy as np
from osgeo import gdal
from pyproj import CRS, Transformer

gdal.UseExceptions()
grid = gdal.Open(sys.argv[1])
system = CRS(grid.GetSpatialRef().ExportToWkt(["FORMAT=WKT2"]))
peaks = []
for band in grid.ReadAsArray().reshape(-1, grid.RasterYSize, grid.RasterXSize):
    row, column = np.unravel_index(np.argmax(np.nan_to_num(np.abs(band))), band.shape)
    x, y = gdal.ApplyGeoTransform(grid.GetGeoTransform(), column + 0.5, row + 0.5)
    longitude, latitude = Transformer.from_crs(system, system.geodetic_crs, always_xy=True).transform(x, y)
    peaks.append(dict(x=x, y=y, longitude=longitude, latitude=latitude, value=float(np.nan_to_num(band[row, column]))))
print(json.dumps(dict(code=system.to_epsg(), peaks=peaks)))
