/** Short distances between places, and the search for a place's neighbours. */

import Flatbush from "flatbush";
import { metresInDegree } from "../crs/crs.ts";

/** In degrees. */
export interface Place {
  lon: number;
  lat: number;
}

const radiansInDegree = Math.PI / 180;

/** On a plane, which is good to half a percent between places a few kilometres apart. */
export function metresBetween(a: Place, b: Place): number {
  const east = a.lon - b.lon - 360 * Math.round((a.lon - b.lon) / 360);
  return metresInDegree * Math.hypot(east * Math.cos(radiansInDegree * b.lat), a.lat - b.lat);
}

export class NearbyPlaces {
  private readonly places: readonly Place[];
  private readonly index?: Flatbush;

  constructor(places: readonly Place[]) {
    this.places = places;
    if (places.length === 0) return;
    this.index = new Flatbush(places.length);
    for (const { lon, lat } of places) this.index.add(lon, lat);
    this.index.finish();
  }

  /** The positions of the places within some metres of one, the nearest first. */
  within(place: Place, metres: number): { index: number; metres: number }[] {
    const { lon, lat } = place;
    const north = metres / metresInDegree;
    const east = Math.min(180, north / Math.cos(radiansInDegree * Math.min(90, Math.abs(lat) + north)));
    const turns = Math.abs(lon) + east > 180 ? [0, -360 * Math.sign(lon)] : [0];
    const found = turns.flatMap(
      (turn) => this.index?.search(lon + turn - east, lat - north, lon + turn + east, lat + north) ?? [],
    );
    return Array.from(new Set(found), (index) => ({
      index,
      metres: metresBetween(place, this.places[index]),
    }))
      .filter((own) => own.metres <= metres)
      .sort((a, b) => a.metres - b.metres);
  }
}
