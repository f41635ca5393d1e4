#!/usr/bin/python3
"""Write a seeded, simulated register of fields as a GeoPackage, over the scene of count_scene.py.

Usage: fields_register.py OUT.gpkg FIELDS [ACROSS DOWN]

FIELDS disjoint 12-gons lie in a grid over the scene, and are repeated over each of ACROSS x DOWN
copies of it. Each has the integer `zone`, and the text `crop`. There is no spatial index.
OUT.hectares holds their total area.
"""
import sqlite3
import sys
from pathlib import Path

import numpy as np
from osgeo import ogr, osr

from count_scene import CELL, SEED, SIDE, X0, Y0

CORNERS = 12
CROPS = ["corn", "soybeans", "wheat", "pasture"]
# A GeoPackage's header with an envelope, and then a polygon of one ring as well-known binary.
GEOMETRY = np.dtype([("magic", "S2"), ("version", "u1"), ("flags", "u1"), ("srs", "<i4"), ("envelope", "<f8", 4),
                     ("order", "u1"), ("type", "<u4"), ("rings", "<u4"), ("points", "<u4"),
                     ("ring", "<f8", (CORNERS + 1, 2))])


def make_fields(count: int) -> np.ndarray:
    """Closed rings in pixel units, one inside each of a random choice of grid cells."""
    rng = np.random.default_rng(SEED)
    n = int(np.ceil(np.sqrt(count)))
    cells = np.sort(rng.choice(n * n, count, replace=False))
    centres = (np.stack([cells % n, cells // n], -1) + 0.5) * SIDE / n
    angles = -(np.arange(CORNERS) + rng.random((count, CORNERS))) * 2 * np.pi / CORNERS
    radii = rng.uniform(3, 11, (count, 1)) * rng.uniform(0.7, 1, (count, CORNERS))
    rings = centres[:, None] + np.stack([np.cos(angles), np.sin(angles)], -1) * radii[..., None]
    return np.concatenate([rings, rings[:, :1]], 1)


def geometries(rings: np.ndarray) -> list[bytes]:
    blobs = np.zeros(len(rings), GEOMETRY)
    for name, value in dict(magic=b"GP", flags=3, srs=5070, order=1, type=3, rings=1, points=CORNERS + 1).items():
        blobs[name] = value
    blobs["ring"] = rings
    blobs["envelope"] = np.stack([rings.min(1), rings.max(1)], -1).reshape(-1, 4)
    return blobs.view(f"V{GEOMETRY.itemsize}").tolist()


def create(path: Path) -> None:
    ogr.UseExceptions()
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(5070)
    file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = file.CreateLayer("fields", crs, ogr.wkbPolygon, ["SPATIAL_INDEX=NO"])
    layer.CreateField(ogr.FieldDefn("zone", ogr.OFTInteger))
    layer.CreateField(ogr.FieldDefn("crop", ogr.OFTString))
    layer.SyncToDisk()


if __name__ == "__main__":
    if len(sys.argv) not in (3, 5):
        sys.exit(__doc__)
    out, count = Path(sys.argv[1]), int(sys.argv[2])
    across, down = map(int, sys.argv[3:] or (1, 1))
    draft = out.with_suffix(".partial.gpkg")
    draft.unlink(missing_ok=True)
    create(draft)
    fields = np.round(make_fields(count) * [CELL, -CELL] + [X0, Y0], 2)
    with sqlite3.connect(draft) as database:
        database.execute("PRAGMA journal_mode = OFF")
        for (trigger,) in database.execute("SELECT name FROM sqlite_master WHERE name LIKE '%feature_count%'").fetchall():
            database.execute(f'DROP TRIGGER "{trigger}"')
        for copy in range(across * down):
            blobs = geometries(fields + np.array([copy % across, -(copy // across)]) * SIDE * CELL)
            rows = ((blob, copy * count + i + 1, CROPS[i % len(CROPS)]) for i, blob in enumerate(blobs))
            database.executemany("INSERT INTO fields (geom, zone, crop) VALUES (?, ?, ?)", rows)
        database.execute("UPDATE gpkg_ogr_contents SET feature_count = ?", (across * down * count,))
    x, y = np.moveaxis(fields - fields[:, :1], -1, 0)
    area = np.abs((x[:, :-1] * y[:, 1:] - x[:, 1:] * y[:, :-1]).sum(1)).sum() / 2
    out.with_suffix(".hectares").write_text(f"{across * down * area / 10_000:.17g}\n")
    draft.rename(out)
