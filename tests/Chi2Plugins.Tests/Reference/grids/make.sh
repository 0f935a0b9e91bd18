#!/usr/bin/env bash
# Writes table.csv, a lopsided anomaly with one node missing, in each format with GDAL, so that no reader is checked against itself.
set -euo pipefail
cd "$(dirname "$0")"
export GDAL_PAM_ENABLED=NO
awk 'BEGIN { print "x,y,value"; for (j = 0; j < 18; j++) for (i = 0; i < 21; i++) if (i != 3 || j != 5)
  printf "%d,%d,%.6f\n", 500000 + 50 * i, 4100000 + 50 * j, int(64 * 20 / (20 + (i - 6) ^ 2 + 2 * (j - 12) ^ 2)) / 64 }' > table.csv
ogr2ogr -a_srs EPSG:32611 -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo AUTODETECT_TYPE=YES points.gpkg table.csv
gdal_rasterize -q -a value -a_nodata -9999 -ot Float32 -te 499975 4099975 501025 4100875 -tr 50 50 points.gpkg strips.tif
rm points.gpkg
write() { gdal_translate -q "${@:2}" strips.tif "$1"; }
write tiles.tif -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co BIGTIFF=YES -mo AREA_OR_POINT=Point
write packed.tif -ot Int16 -scale 0 1 0 64 -a_scale 0.015625 -co COMPRESS=LZW -co ENDIANNESS=BIG
write text.grd -of GSAG
write six.grd -of GSBG
write seven.grd -of GS7BG
write esri.asc -of AAIGrid -co DECIMAL_PRECISION=6
write mapper.ers -of ERS
write classic.nc -of netCDF -co WRITE_GDAL_HISTORY=NO
write four.nc -of netCDF -co FORMAT=NC4 -co COMPRESS=DEFLATE -co WRITE_BOTTOMUP=NO -co WRITE_GDAL_HISTORY=NO
