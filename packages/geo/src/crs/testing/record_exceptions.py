"""Records in ../exceptions.json the EPSG systems that a definition alone would misplace, with no sign of it.

Run it from this folder. Recorded with GDAL 3.6 and no datum grids, from the EPSG dataset (IOGP).
"""
import json
import math
import os
import re
import sqlite3

from osgeo import osr

osr.UseExceptions()
FOLDER = next(path for path in osr.GetPROJSearchPaths() if os.path.exists(f"{path}/proj.db"))
database = sqlite3.connect(f"file:{FOLDER}/proj.db?mode=ro", uri=True)
# A datum that is nearer than this to WGS 84, in metres, is taken as the same.
NEAR = 4


def system(code):
    made = osr.SpatialReference()
    made.ImportFromEPSG(int(code))
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


def column(query, *values):
    return [row[0] for row in database.execute(query, values)]


def spellings(table, code, *more):
    """Folded as foldName in ../exceptions.ts does."""
    names = column(f"SELECT name FROM {table} WHERE auth_name = 'EPSG' AND code = ?", code)
    names += column("SELECT alt_name FROM alias_name WHERE table_name = ? AND code = ? AND source = 'ESRI'", table, code)
    return sorted({re.sub(r"^d_|[^a-z0-9]", "", name.lower()) for name in [*names, *more]})


def in_space(longitude, latitude):
    east, north = math.radians(longitude), math.radians(latitude)
    normal = 6378137 / math.sqrt(1 - 0.00669438 * math.sin(north) ** 2)
    across = normal * math.cos(north)
    return [across * math.cos(east), across * math.sin(east), normal * (1 - 0.00669438) * math.sin(north)]


def partner_of(code):
    """WGS 84; or, for a system that EPSG only derives from another on the same ellipsoid, that other."""
    links = "SELECT source_crs_code FROM helmert_transformation_table WHERE auth_name = 'EPSG' AND"
    sources = [] if column(f"{links} source_crs_code = ?", code) else column(f"{links} target_crs_code = ?", code)
    alike = [other for other in sources if system(other).IsGeographic() and system(other).GetSemiMajor() == 6378137]
    return alike[0] if alike else 4326


def shifted_datums():
    """Those on the ellipsoid of WGS 84 that lie away from it, each with its shift in the middle of its area."""
    for code, datum in database.execute("""
        SELECT min(g.code), d.code FROM geodetic_crs g
        JOIN geodetic_datum d ON d.code = g.datum_code AND d.auth_name = 'EPSG'
        JOIN ellipsoid e ON e.code = d.ellipsoid_code AND e.auth_name = 'EPSG'
        WHERE g.auth_name = 'EPSG' AND g.type = 'geographic 2D' AND NOT g.deprecated
        AND abs(e.semi_major_axis - 6378137) < 0.5 AND d.prime_meridian_code = 8901 GROUP BY d.code""").fetchall():
        source = system(code)
        area = source.GetAreaOfUse()
        width = (area.east_lon_degree - area.west_lon_degree) % 360
        middle = [(area.west_lon_degree + width / 2 + 180) % 360 - 180, (area.south_lat_degree + area.north_lat_degree) / 2]
        try:
            moved = osr.CoordinateTransformation(source, system(partner_of(code))).TransformPoint(*middle)[:2]
        except RuntimeError:
            print("GDAL cannot move", code, source.GetName())
            continue
        shift = [round(to - start, 2) for start, to in zip(in_space(*middle), in_space(*moved))]
        if math.hypot(*shift) < NEAR:
            continue
        geographic = "SELECT code FROM geodetic_crs WHERE auth_name = 'EPSG' AND type LIKE 'geographic%' AND datum_code = ?"
        projected = f"SELECT code FROM projected_crs WHERE auth_name = 'EPSG' AND geodetic_crs_code IN ({geographic})"
        yield {
            "names": spellings("geodetic_datum", datum, source.GetAttrValue("DATUM")),
            "codes": sorted(map(int, column(geographic, datum) + column(projected, datum))),
            "shift": ",".join(map(str, shift)),
        }


def turned_grids():
    """Those that count westward or southward, where Esri's WKT has no word of it."""
    for code in column("""
        SELECT DISTINCT p.code FROM projected_crs p
        JOIN axis a ON a.coordinate_system_code = p.coordinate_system_code AND a.auth_name = 'EPSG'
        WHERE p.auth_name = 'EPSG' AND a.orientation IN ('west', 'south') AND a.name IN ('Westing', 'Southing')"""):
        grid = system(code)
        try:
            esri = grid.ExportToWkt(["FORMAT=WKT1_ESRI"])
            definition = grid.ExportToProj4()
        except RuntimeError:
            continue
        if not re.search(r'X_Scale|"Scale_Factor",-1|Orientated', esri):
            names = spellings("projected_crs", code, esri.split('"')[1])
            axes = "".join(" NSEW"[grid.GetAxisOrientation(None, axis)] for axis in (0, 1)).lower()
            yield {"names": names, "codes": [int(code)], "definition": f"{definition} +axis={axes}u"}


with open("../exceptions.json", "w") as out:
    json.dump({"shiftedDatums": list(shifted_datums()), "turnedGrids": list(turned_grids())}, out)
