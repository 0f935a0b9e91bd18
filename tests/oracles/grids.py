"""Writes one lopsided survey into a folder in many systems, units, layouts and packings, and prints what the libraries read back."""

import json
import random
import sys
from pathlib import Path

import netCDF4
import numpy as np
from osgeo import gdal, osr
from pyproj import CRS, Geod, Transformer

gdal.UseExceptions()
folder, draw = Path(sys.argv[1]), random.Random(int(sys.argv[2]))
COLUMNS, ROWS, STEP = 21, 18, 400.0

# Each with a place where it is used.
SYSTEMS = [
    ("EPSG:32611", -116.2, 37), ("EPSG:28354", 140.6, -22), ("EPSG:2227", -121.5, 37.6), ("EPSG:2227+6360", -121.5, 37.6),
    ("EPSG:26911+6360", -118, 36), ("EPSG:3857", 10, 60), ("EPSG:3857", -60, -2), ("EPSG:3395", 150, -35), ("EPSG:3031", 93.8, -66),
    ("EPSG:3413", -20, 80), ("EPSG:3577", 118, -30), ("EPSG:5070", -120, 48), ("EPSG:3035", 25, 67), ("EPSG:3978", -100, 62),
    ("EPSG:2056", 7.5, 47), ("EPSG:27700", -2.2, 54.8), ("EPSG:28992", 6, 53), ("EPSG:2314", -61.3, 10.5), ("EPSG:27572", 3, 45),
    ("EPSG:2053", 28.5, -26), ("EPSG:3375", 102, 4), ("EPSG:4087", 20, 50), ("EPSG:4326", 179.99, -17), ("EPSG:4283", 140, -20),
    ("EPSG:4807", 3, 45), ("EPSG:5514", 15, 50), ("EPSG:32733", 24, -20), ("ESRI:102008", -100, 40), ("ESRI:54008", 100, 40),
    ("+proj=tmerc +lon_0=27 +k=0.98 +x_0=1000 +ellps=GRS80 +units=ft", 27.5, -25),
    ("+proj=lcc +lat_1=30 +lat_2=60 +lat_0=40 +lon_0=10 +R=6370000 +units=km", 15, 45),
    ("+proj=utm +zone=50 +south +ellps=intl +units=us-ft", 116, -32),
]
TIFFS = [
    [], ["GEOTIFF_VERSION=1.1"], ["PROFILE=BASELINE"], ["ENDIANNESS=BIG"], ["BIGTIFF=YES", "COMPRESS=LZW", "PREDICTOR=2"],
    ["COMPRESS=DEFLATE", "PREDICTOR=2"], ["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "SPARSE_OK=TRUE", "COMPRESS=PACKBITS"],
]
DRIVERS = [("GTiff", "tif")] * 4 + [("netCDF", "nc"), ("AAIGrid", "asc"), ("ERS", "ers"), ("GSBG", "grd"), ("GS7BG", "grd")]


def survey():
    """Rows from the north, in mGal, with a blank corner and a hole."""
    x, y = np.meshgrid(np.arange(COLUMNS), np.arange(ROWS))
    values = np.ma.array(8 * np.exp(-((x - 5) ** 2 + 2 * (y - 12) ** 2) / 30) + 0.05 * x + 0.11 * y + 1)
    values[:2, 16:] = values[16:, 16:] = values[7, 3] = np.ma.masked
    return values


def in_degrees(system, x, y):
    base = system.geodetic_crs
    degrees = np.degrees(base.axis_info[0].unit_conversion_factor)
    return degrees * np.array(Transformer.from_crs(system, base, always_xy=True).transform(x, y))


def corner_and_step(system, longitude, latitude):
    size = system.axis_info[0].unit_conversion_factor * (6.4e6 if system.is_geographic else 1)
    return (*Transformer.from_crs(system.geodetic_crs, system, always_xy=True).transform(longitude, latitude), STEP / size)


def write_with_gdal(path, driver, text, west, north, step):
    values, blank = survey(), -9999
    kinds = [gdal.GDT_Float32, gdal.GDT_Float64, gdal.GDT_Int16, gdal.GDT_UInt16, gdal.GDT_Int32, gdal.GDT_Byte]
    kind = draw.choice(kinds[:2] if driver.startswith("GS") else kinds[:3] if driver == "netCDF" else kinds)
    source = gdal.GetDriverByName("MEM").Create("", COLUMNS, ROWS, 1, kind)
    system = osr.SpatialReference()
    system.SetFromUserInput(text)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    source.SetSpatialRef(system)
    source.SetGeoTransform([west, step, 0, north, 0, -step])
    source.SetMetadataItem("AREA_OR_POINT", draw.choice(["Area", "Point"]))
    band = source.GetRasterBand(1)
    if kind not in kinds[:2]:
        values, blank = np.ma.round((values - 0.5) / 0.05), 255
        band.SetScale(0.05)
        band.SetOffset(0.5)
    band.WriteArray(values.filled(blank))
    if driver == "GTiff" and draw.random() < 0.4:
        gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", draw.choice(["YES", "NO"]))
        source.CreateMaskBand(gdal.GMF_PER_DATASET)
        band.GetMaskBand().WriteArray(255 * ~values.mask)
        options = draw.choice(TIFFS[:-1])
    else:
        band.SetNoDataValue(blank)
        options = draw.choice(TIFFS) if driver == "GTiff" else draw.choice([[], ["FORMAT=NC4"]]) if driver == "netCDF" else []
    gdal.GetDriverByName(driver).CreateCopy(str(path), source, options=options + ["TFW=YES"] * ("PROFILE=BASELINE" in options))

    copy = gdal.Open(str(path))
    band, (west, dx, _, north, _, dy) = copy.GetRasterBand(1), copy.GetGeoTransform()
    read = np.ma.array(band.ReadAsArray() * (band.GetScale() or 1.0) + (band.GetOffset() or 0), mask=band.GetMaskBand().ReadAsArray() == 0)
    stated = CRS(copy.GetSpatialRef().ExportToWkt(["FORMAT=WKT2"])) if copy.GetSpatialRef() else None
    return west + dx * (np.arange(COLUMNS) + 0.5), north + dy * (np.arange(ROWS) + 0.5), read, stated, f"{kind} {options}"


def write_with_netcdf(path, system, west, north, step):
    values, axes = survey(), dict(xc=west + step * np.arange(COLUMNS), yc=north - step * np.arange(ROWS))
    metres = system.axis_info[0].unit_conversion_factor
    unit, size = draw.choice([("m", 1), ("kilometer", 1000), ("foot", 0.3048), ("US_survey_foot", 1200 / 3937)])
    with netCDF4.Dataset(path, "w", format=draw.choice(["NETCDF3_CLASSIC", "NETCDF3_64BIT_DATA", "NETCDF4"])) as file:
        for index, (name, places) in enumerate(list(axes.items())):
            if draw.random() < 0.5:
                axes[name], values = places[::-1], np.flip(values, 1 - index)
            file.createDimension(name, len(places))
            axis = file.createVariable(name, "f8", name)
            if system.is_geographic:
                axis[:], axis.units = axes[name], ["degrees_east", "degrees_north"][index]
            else:
                axis[:], axis.units, axis.standard_name = axes[name] * metres / size, unit, f"projection_{name[0]}_coordinate"
        mapping = system.to_cf()
        if draw.random() < 0.5 and mapping.get("grid_mapping_name") not in (None, "oblique_mercator") and "aris" not in str(mapping):
            del mapping["crs_wkt"]
            mapping.update({key: mapping[key] * metres / size for key in ("false_easting", "false_northing") if key in mapping})
        file.createVariable("crs", "i4").setncatts(mapping)

        kind, is_turned = draw.choice(["f4", "f8", "i2", "i4", "i1"]), draw.random() < 0.5
        blanks = draw.choice(["_FillValue", "missing_value", "valid_range", "valid_max"] + ["unwritten"] * (kind != "i1"))
        dimensions = ("xc", "yc") if is_turned else ("yc", "xc")
        grid = file.createVariable("gravity", kind, dimensions, fill_value=-3 if blanks == "_FillValue" else None)
        grid.set_auto_maskandscale(False)
        grid.setncatts(dict(units="mGal", grid_mapping="crs"))
        packed = values
        if kind[0] == "i":
            grid.setncatts(dict(scale_factor=0.1, add_offset=0.5))
            packed = np.ma.round((values - 0.5) / 0.1)
        if kind == "i1" and blanks in ("_FillValue", "missing_value"):
            grid.setncatts(dict(scale_factor=0.05, _Unsigned="true"))
            packed = (2 * packed + 128) % 256 - 128
        marks = dict(missing_value=[-5, -3], valid_range=[0, 120], valid_max=[120]).get(blanks)
        if marks:
            grid.setncattr(blanks, np.array(marks, kind))
        stored = packed.filled(dict(unwritten=netCDF4.default_fillvals[kind], valid_max=125).get(blanks, -3)).astype(kind)
        grid[:] = stored.T if is_turned else stored

    with netCDF4.Dataset(path) as file:
        read = file["gravity"][:]
    return axes["xc"], axes["yc"], read.T if is_turned else read, system, f"{kind} {blanks} {unit}"


def answer(path, text, x, y, values, system, how):
    """The values from the south-west, and the length on the ground from every node to a few others."""
    values = values[np.argsort(y)][:, np.argsort(x)]
    x, y = (places[~values.mask] for places in np.meshgrid(np.sort(x), np.sort(y)))
    system = system.sub_crs_list[0] if system.is_compound else system
    longitudes, latitudes = in_degrees(system.source_crs if system.is_bound else system, x, y)
    earth, lengths = Geod(ellps="WGS84"), {}
    for node in (0, 15, len(x) - 1):
        lengths[node] = earth.inv(longitudes, latitudes, np.full(len(x), longitudes[node]), np.full(len(x), latitudes[node]))[2].tolist()
    return dict(file=path.name, system=text, how=how, values=values.compressed().tolist(), lengths=lengths)


answers = []
for text, longitude, latitude in SYSTEMS:
    whole = CRS(text)
    level = whole.sub_crs_list[0] if whole.is_compound else whole
    place = corner_and_step(level, longitude, latitude)
    for driver, extension in draw.sample(DRIVERS, 4):
        path = folder / f"{len(answers)}.{extension}"
        try:
            x, y, values, stated, how = write_with_gdal(path, driver, text, *place)
        except RuntimeError:
            # Some drivers cannot write some systems.
            stated = None
        if stated is not None and not stated.is_engineering:
            answers.append(answer(path, text, x, y, values, stated, how))
        else:
            for written in [*folder.glob(f"{path.stem}.*"), *folder.glob(path.stem)]:
                written.unlink()
    for _ in range(2 * (text != "EPSG:4807")):
        path = folder / f"{len(answers)}.cdf"
        answers.append(answer(path, text, *write_with_netcdf(path, level, *place)))

print(json.dumps(answers))
