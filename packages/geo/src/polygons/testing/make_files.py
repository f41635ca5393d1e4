"""Writes the made-up layers and maps in fixtures/ with GDAL, so that the readers are tested on another program's bytes.

Run it from this folder. Recorded with GDAL 3.6.
"""
import math
import pathlib
import sqlite3

from osgeo import gdal, ogr, osr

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


def write_map(name, system_text, west, north, pixel, width, height):
    """Class 1 in the northern half, and class 2 in the southern."""
    made = gdal.GetDriverByName("GTiff").Create(f"fixtures/{name}.tif", width, height, options=["COMPRESS=DEFLATE"])
    made.SetProjection(osr.GetUserInputAsWKT(system_text))
    made.SetGeoTransform([west, pixel, 0, north, 0, -pixel])
    half = width * height // 2
    made.WriteRaster(0, 0, width, height, bytes([1] * half + [2] * half))


ALBERS = "+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96 +ellps=GRS80"
write_map("farm", "EPSG:5070", 0, 600, 10, 90, 60)
write_map("plains", ALBERS, -400_000, 2_100_000, 2000, 400, 160)
write_map("mercator", "EPSG:3857", -11_430_000, 3_851_000, 100, 10, 10)
write_map("degrees", "EPSG:4326", -103, 33, 0.1, 10, 10)

PLOTS = "fixtures/plots.geojson"
gdal.VectorTranslate("fixtures/plots.shp", PLOTS, options="-t_srs EPSG:32614 -dim XYZ -lco RESIZE=YES")
gdal.VectorTranslate("fixtures/plots.kml", PLOTS, options="-f KML")
