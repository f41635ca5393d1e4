export interface CountDetails {
  raster: {
    width: number;
    height: number;
    /** The name of its coordinate system. */
    crs: string;
    /** The ground area of a pixel, or `null` where it varies from place to place. */
    pixelHectares: number | null;
  };
}
