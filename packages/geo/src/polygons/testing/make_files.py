"""Writes the made-up layers in fixtures/ with GDAL, so that the readers are tested on another program's bytes.

Run it from this folder. Recorded with GDAL 3.6.
"""
import math
import pathlib
import sqlite3

from osgeo import gdal, ogr

gdal.UseExceptions()
SOURCE = "fixtures/parcels.geojson"
for old in pathlib.Path("fixtures").iterdir():
    if old.suffix != ".geojson":
        old.unlink()

gdal.VectorTranslate("fixtures/parcels.shp", SOURCE, options="-lco ENCODING=UTF-8 -lco RESIZE=YES")
gdal.VectorTranslate("fixtures/heights.shp", SOURCE, options="-dim XYZM -lco ENCODING=CP1252 -lco RESIZE=YES")
gdal.VectorTranslate("fixtures/measures.shp", SOURCE, options="-dim XYM -lco ENCODING=CP850 -lco RESIZE=YES")

PACKAGE = "fixtures/layers.gpkg"
PLAIN = "-lco SPATIAL_INDEX=NO"
gdal.VectorTranslate(PACKAGE, SOURCE, options=f"{PLAIN} -nln parcels -dsco ADD_GPKG_OGR_CONTENTS=NO")
gdal.VectorTranslate(PACKAGE, SOURCE, options=f"{PLAIN} -update -nln heights -dim XYZM")
gdal.VectorTranslate(PACKAGE, SOURCE, options=f"{PLAIN} -update -nln surfaces -nlt MULTISURFACE")

package = ogr.Open(PACKAGE, update=1)
system = package.GetLayer("parcels").GetSpatialRef()


def add_layer(name, kind, shapes):
    layer = package.CreateLayer(name, system, kind, ["SPATIAL_INDEX=NO"])
    layer.CreateField(ogr.FieldDefn("odd, (name)", ogr.OFTInteger64))
    for index, shape in enumerate(shapes):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(shape))
        feature.SetField(0, (-3) ** index if index < 40 else index)
        layer.CreateFeature(feature)


def circle(corners):
    angles = [2 * math.pi * (corner % corners) / corners for corner in range(corners + 1)]
    return "POLYGON((%s))" % ",".join(f"{100 * math.cos(angle)} {100 * math.sin(angle)}" for angle in angles)


add_layer("wells", ogr.wkbPoint, ["POINT(1 2)"])
add_layer("pivots", ogr.wkbCurvePolygon, ["CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))"])
add_layer("circles", ogr.wkbPolygon, [circle(corners) for corners in [*range(3, 43), 300]])
package = None

# Small pages give the tables interior and overflow pages.
database = sqlite3.connect(PACKAGE, isolation_level=None)
database.executescript("""
    ALTER TABLE circles ADD COLUMN added TEXT DEFAULT 'it''s new';
    PRAGMA page_size = 512;
    VACUUM;
""")
