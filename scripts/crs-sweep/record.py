"""Prints, as JSON Lines, how GDAL writes each projected system that PROJ knows, and where it puts two points in it.

With codes such as EPSG:5070 as arguments, only those. The definitions are from the EPSG dataset (IOGP) and Esri.
"""
import json
import os
import re
import sqlite3
import sys

from osgeo import gdal, osr

osr.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
FOLDER = next(path for path in osr.GetPROJSearchPaths() if os.path.exists(f"{path}/proj.db"))
FORMS = {"wkt1": "WKT1", "wkt2": "WKT2_2019", "prj": "WKT1_ESRI"}


def system(name):
    # GDAL gives the replacement of a withdrawn code, which may be another system altogether. That is wanted only for
    # two whose own definitions put Italy 12° too far east.
    gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "YES" if name in ("EPSG:26591", "EPSG:26592") else "NO")
    made = osr.SpatialReference()
    made.SetFromUserInput(name)
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


def text_of(crs, form):
    """Without the system's own code, so that the text alone must serve."""
    try:
        return re.sub(r',(USAGE\[.*|(AUTHORITY|ID)\["\w+","?\d+"?\])\]$', "]", crs.ExportToWkt([f"FORMAT={form}"]))
    except RuntimeError:
        return None


def places_in(crs):
    """Off the middle of its area, where a wrong parameter would not show."""
    area = crs.GetAreaOfUse()
    width = (area.east_lon_degree - area.west_lon_degree) % 360 or 360
    height = area.north_lat_degree - area.south_lat_degree
    return [
        [round((area.west_lon_degree + across * width + 180) % 360 - 180, 5), round(area.south_lat_degree + up * height, 5)]
        for across, up in [(0.58, 0.63), (0.35, 0.3)]
    ]


def moved(source, target, points):
    transformation = osr.CoordinateTransformation(source, target)
    return [[round(value, 8) for value in transformation.TransformPoint(*point)[:2]] for point in points]


def record(name):
    crs = system(name)
    row = {"code": name, "name": crs.GetName(), "unit": crs.GetLinearUnits()}
    row["texts"] = {form: text for form, format in FORMS.items() if (text := text_of(crs, format))}
    try:
        places = places_in(crs)
        own = crs.CloneGeogCS()
        own.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        meridian = float(own.GetAttrValue("PRIMEM", 1))
        degree = 0.017453292519943295 / own.GetAngularUnits()
        local = [[(longitude - meridian) * degree, latitude * degree] for longitude, latitude in places]
        # "unshifted" takes the places as on the system's own datum, and so tests the projection alone.
        points = {"from": places, "to": moved(WGS84, crs, places), "unshifted": moved(own, crs, local)}
        json.dumps(points, allow_nan=False)
        return row | points
    except (RuntimeError, AttributeError, TypeError, ValueError):
        return row


WGS84 = system("EPSG:4326")
database = sqlite3.connect(f"file:{FOLDER}/proj.db?mode=ro", uri=True)
listed = "SELECT auth_name || ':' || code FROM projected_crs WHERE auth_name IN ('EPSG', 'ESRI')"
for name in sys.argv[1:] or [name for (name,) in database.execute(listed)]:
    print(json.dumps(record(name)), flush=True)
