/** The MODIS grid is sinusoidal on a sphere, but Earth Engine labels it WGS 84, which moves it by up to 21 km. */
import type { Warn } from "@areaframe/base";
import type { Crs } from "./crs.ts";

const radius = 6371007.181;
/** The finest pixel of the grid: 4,800 to a tile of 10°. The others are whole multiples of it. */
const finestPixel = (radius * Math.PI) / 18 / 4800;
const ellipsoidal = /^\+proj=sinu \+(ellps|datum)=WGS84$/;

/** What a file shows of its system: any names that it gives it, and a raster's pixel size. */
interface Signs {
  file: string;
  flag: string;
  names?: string;
  pixel?: number;
}

/** The system on the MODIS sphere, if the file calls it MODIS. Pixels of that grid's size alone give a warning. */
export function mendModis(crs: Crs, { file, flag, names = "", pixel = 0 }: Signs, warn: Warn): Crs {
  if (!ellipsoidal.test(crs.definition.replace(/ \+(\w+_0=0|units=m)(?= |$)/g, ""))) return crs;
  const sphere = `+proj=sinu +R=${radius}`;
  if (/MODIS/i.test(crs.name + names)) {
    const message = `${file} calls its system MODIS Sinusoidal but puts it on WGS 84, as Earth Engine does. It was read on the MODIS sphere, which differs by up to 21 km. If it was truly projected on WGS 84, add ${flag} ESRI:54008.`;
    warn("modis-sphere", message);
    return { name: "MODIS Sinusoidal", definition: sphere, geographic: false };
  }
  if ([1, 2, 4].some((times) => Math.abs(Math.abs(pixel) - times * finestPixel) < 0.001)) {
    const message = `${file} has the pixels of the MODIS grid, but is said to be sinusoidal on WGS 84, and was read so. If it is on that grid, it lies up to 21 km off: add ${flag} "${sphere}".`;
    warn("modis-sphere", message);
  }
  return crs;
}
