declare module "d3-geo-projection" {
  /** Of the unit sphere, in radians. */
  export interface RawProjection {
    (longitude: number, latitude: number): [number, number];
    invert(x: number, y: number): [number, number];
  }
  export const geoCrasterRaw: RawProjection;
  export const geoEckert2Raw: RawProjection;
  export const geoEckert4Raw: RawProjection;
  export const geoHomolosineRaw: RawProjection;
  export const geoWagner4Raw: RawProjection;
  export function geoHammerRaw(a: number, b: number): RawProjection;
}
