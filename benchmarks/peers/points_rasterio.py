#!/usr/bin/python3
"""The class of a map at each point of a table with the columns lon and lat, by rasterio's sample.

Usage: points_rasterio.py RASTER POINTS.csv > classes.txt
"""
import csv
import sys

import rasterio
from rasterio.warp import transform

with open(sys.argv[2]) as file:
    rows = list(csv.DictReader(file))
# Without this, GDAL first asks the server to list the map's folder.
with rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR"), rasterio.open(sys.argv[1]) as src:
    xs, ys = transform("EPSG:4326", src.crs, [float(row["lon"]) for row in rows], [float(row["lat"]) for row in rows])
    for value, in src.sample(zip(xs, ys)):
        print(value)
