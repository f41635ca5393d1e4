#!/usr/bin/python3
"""The mean, minimum and maximum in each zone by the pixel-centre rule, with rasterio and numpy.

Usage: average_rasterio.py RASTER ZONES.geojson PROCESSES > means.csv

Prints zone,pixels,mean,minimum,maximum. The raster is north-up and equal-area;
the zones are as for count_rasterio.py, and fewer than 256. Each band of rows is
decoded once and its zones are burnt in one call. Runs of one zone are then
reduced with reduceat, which is quicker than bincount or scipy.ndimage.
"""
import json
import multiprocessing
import sys

import numpy as np
import rasterio
from rasterio.features import rasterize
from rasterio.windows import Window

BAND_ROWS = 512


def average_bands(tops: range) -> np.ndarray:
    """Return the pixels, sum, minimum and maximum of each zone, as four rows. Column 0 is for the rest."""
    totals = np.repeat([[0], [0], [np.inf], [-np.inf]], len(geometries) + 1, 1)
    with rasterio.Env(GDAL_CACHEMAX=64 << 20), rasterio.open(raster_path) as src:
        for top in tops:
            window = Window(0, top, src.width, min(BAND_ROWS, src.height - top))
            _, south, _, north = src.window_bounds(window)
            hits = np.flatnonzero((y_min < north) & (y_max > south))
            if not len(hits):
                continue
            values = src.read(1, window=window).ravel()
            zones = rasterize(((geometries[z], z + 1) for z in hits.tolist()), (window.height, window.width),
                              transform=src.window_transform(window), dtype="uint8").ravel()
            zones[(values == src.nodata) | np.isnan(values)] = 0
            starts = np.append(0, np.flatnonzero(zones[1:] != zones[:-1]) + 1)
            np.add.at(totals[0], zones[starts], np.diff(starts, append=len(zones)))
            np.add.at(totals[1], zones[starts], np.add.reduceat(values, starts, dtype=np.float64))
            np.minimum.at(totals[2], zones[starts], np.minimum.reduceat(values, starts))
            np.maximum.at(totals[3], zones[starts], np.maximum.reduceat(values, starts))
    return totals


if __name__ == "__main__":
    raster_path, processes = sys.argv[1], int(sys.argv[3])
    with open(sys.argv[2]) as file:
        features = json.load(file)["features"]
    geometries = [f["geometry"] for f in features]
    ys = [[point[1] for point in g["coordinates"][0]] for g in geometries]
    y_min, y_max = np.array([min(y) for y in ys]), np.array([max(y) for y in ys])
    with rasterio.open(raster_path) as src:
        tops = range(0, src.height, BAND_ROWS)
    with multiprocessing.get_context("fork").Pool(processes) as pool:
        parts = np.array(pool.map(average_bands, [tops[i::processes] for i in range(processes)]))[..., 1:]
    print("zone,pixels,mean,minimum,maximum")
    for feature, pixels, total, least, greatest in zip(features, *parts[:, :2].sum(0), parts[:, 2].min(0),
                                                       parts[:, 3].max(0)):
        print(f"{feature['properties']['zone']},{pixels:.0f},{total / pixels},{least},{greatest}")
