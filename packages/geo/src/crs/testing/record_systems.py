"""Records in systems.json how GDAL writes some coordinate systems, and where it puts a point in each.

Run it from this folder. Recorded with GDAL 3.6 and no datum grids. The definitions are those of the EPSG dataset (IOGP).
"""
import json
import re

from osgeo import osr

osr.UseExceptions()
# The code, a longitude and latitude, and the warning that a move from WGS 84 should give.
SHIFTED = "datum-shift-approximate"
POINTS = [
    (5070, -89.5, 38.2, None), (3857, -102.6, 32.7, None), (32736, 34.5, -13.2, None), (3035, 21.3, 47.1, None),
    (2263, -73.9, 40.8, None), (6933, 25.1, 55.3, None), (3994, 171.2, -43.9, None), (3031, 60.5, -72.4, None),
    (3078, -85.1, 44.3, None), (2053, 28.4, -26.1, None), (4087, 12.5, 48.5, None), (7855, 146.2, -35.1, None),
    (27700, -1.5, 53.4, SHIFTED), (2056, 8.4, 47.1, SHIFTED), (2100, 22.4, 39.6, SHIFTED),
    (31370, 4.9, 50.6, SHIFTED), (27200, 175.3, -37.8, SHIFTED), (5513, 15.2, 49.9, SHIFTED),
    (6991, 35.0, 31.9, SHIFTED), (3405, 105.8, 21.0, SHIFTED),
    (26716, -88.2, 40.1, "datum-grid-missing"),
]


def system(code):
    made = osr.SpatialReference()
    made.ImportFromEPSG(code)
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


def without_code(wkt):
    """With its own code at the end, WKT would not be read at all."""
    return re.sub(r',(USAGE\[.*|AUTHORITY\["EPSG","\d+"\])\]$', "]", wkt)


rows = []
for code, longitude, latitude, warning in POINTS:
    target = system(code)
    x, y, _ = osr.CoordinateTransformation(system(4326), target).TransformPoint(longitude, latitude)
    texts = {form: without_code(target.ExportToWkt([f"FORMAT={form}"])) for form in ["WKT1", "WKT1_ESRI", "WKT2_2019"]}
    rows.append({"code": code, "from": [longitude, latitude], "to": [x, y], "warning": warning, "texts": texts})
with open("systems.json", "w") as out:
    json.dump(rows, out, indent=2)
