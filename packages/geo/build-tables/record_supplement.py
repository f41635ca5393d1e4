"""Records in supplement.txt the systems that PROJ knows and the packages lack, or give without all that they need.

Those are withdrawn codes, which old files still carry, and the few whose axes or method the packages lose. A code
that Esri takes for its corrected successor is recorded with that successor alone. Run it from this folder.
 Recorded with PROJ 9.1, from the EPSG dataset (IOGP) and Esri's.
"""
import json
import os
import re
import sqlite3

from osgeo import gdal, osr

osr.UseExceptions()
gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
FOLDER = next(path for path in osr.GetPROJSearchPaths() if os.path.exists(f"{path}/proj.db"))
database = sqlite3.connect(f"file:{FOLDER}/proj.db?mode=ro", uri=True)


def package(file):
    with open(f"../../../node_modules/{file}") as text:
        return json.load(text)


def system(name):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(name)
    return crs


def projection(name):
    """Its parameters, as far as a different one would move a point."""
    crs = system(name)
    if not crs.IsProjected():
        return None
    numbers = re.findall(r'PARAMETER\["([^"]*)",([^,]*)', crs.ExportToWkt(["FORMAT=WKT2_2019"]))
    return [crs.GetLinearUnits(), *((key, round(float(value), 2)) for key, value in numbers)]


indexed = set(package("epsg-index/all.json"))
latest = {}
for kind in ["projcs", "geogcs"]:
    [entries] = package(f"@esri/proj-codes/pe_list_{kind}.json").values()
    latest |= {str(entry[key]): str(entry["latestWkid"]) for entry in entries for key in ["wkid", "latestWkid"]}

LISTED = """
    SELECT p.auth_name, p.code, coalesce(c.method_code IN (1027, 9834), 0),
        p.code = 29702 OR coalesce(c.method_code = 1051, 0) OR coalesce(c.method_code = 9806, 0) AND EXISTS (SELECT 1 FROM axis
            WHERE coordinate_system_code = p.coordinate_system_code AND name = 'Southing')
    FROM projected_crs p LEFT JOIN conversion_table c ON c.auth_name = p.conversion_auth_name AND c.code = p.conversion_code
    UNION SELECT auth_name, code, 0, 0 FROM geodetic_crs WHERE type = 'geographic 2D'"""
epsg = {str(code) for authority, code, *_ in database.execute(LISTED) if authority == "EPSG"}

with open("supplement.txt", "w") as out:
    for authority, code, is_spherical, is_lost in database.execute(LISTED).fetchall():
        code = str(code)
        if authority not in ("EPSG", "ESRI"):
            continue
        # EPSG has given some of Esri's old codes to other systems.
        is_taken = authority == "ESRI" and code in ("20002", "20003")
        crs = system(f"{authority}:{code}") if is_taken or is_spherical or is_lost or code not in indexed else None
        if not (is_taken or is_spherical or is_lost) and (code in indexed or code in latest):
            successor = latest.get(code, code)
            is_replaced = authority == "EPSG" and crs and successor != code and successor in epsg
            if is_replaced and projection(f"EPSG:{code}") != projection(f"EPSG:{successor}"):
                print(code, f'WITHDRAWN["{crs.GetName()}",{successor}]', file=out)
            continue
        try:
            wkt = crs.ExportToWkt([f"FORMAT={'WKT2_2019' if is_spherical else 'WKT1'}"])
        except RuntimeError:
            wkt = crs.ExportToWkt(["FORMAT=WKT2_2019"])
        wkt = re.sub(r',(AUTHORITY|ID)\[[^]]*\]|,USAGE\[.*(?=\]$)|,AXIS\["\w+",(EAST|NORTH)\]', "", wkt)
        print("ESRI" * is_taken + str(code), wkt, file=out)
