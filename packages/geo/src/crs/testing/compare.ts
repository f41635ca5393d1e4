/** Holds a system, as scripts/crs-sweep/record.py recorded it from PROJ, against ours. */
import { longitudeLatitude, Unsupported } from "../crs.ts";
import { attempt, readCrs } from "../parse-crs.ts";
import { transformBetween, unproject } from "../projection.ts";

export interface Recorded {
  code: string;
  name: string;
  /** In metres. */
  unit: number;
  texts: Record<string, string>;
  /** Absent if PROJ cannot project into it. */
  from?: number[][];
  to: number[][];
  unshifted: number[][];
}

export interface Verdict {
  outcome: "agrees" | "warns" | "refused" | "unchecked" | "wrong";
  /** From PROJ's place. */
  metres?: number;
  detail?: string;
}

/** How far from PROJ a place may lie with no warning, in metres: modern datums are taken as one. */
const mostUnwarned = 5;
/** How far the projection alone may, warning or none. */
const mostProjected = 1;

export async function compare(system: Recorded, text: string): Promise<Verdict> {
  const crs = await attempt(readCrs(text));
  if (crs instanceof Unsupported) return { outcome: crs.title ? "refused" : "wrong", detail: crs.message };
  const { from, to, unshifted, unit } = system;
  if (!from) return { outcome: "unchecked" };
  const warnings: string[] = [];
  const forward = transformBetween(longitudeLatitude, crs, (code) => warnings.push(code));
  const inverse = unproject(crs);
  const metres = Math.max(
    ...from.map(([longitude, latitude], i) => {
      const { x, y } = forward(longitude, latitude);
      return unit * Math.hypot(x - to[i][0], y - to[i][1]);
    }),
  );
  const projected = Math.max(
    ...from.map(([longitude, latitude], i) => {
      const { x, y } = inverse(unshifted[i][0], unshifted[i][1]);
      const east = (((x - longitude + 540) % 360) - 180) * Math.cos((latitude * Math.PI) / 180);
      return 111_320 * Math.hypot(east, y - latitude);
    }),
  );
  if (!(projected < mostProjected))
    return { outcome: "wrong", metres: projected, detail: `projection ${crs.definition}` };
  if (warnings.length && metres < 3000) return { outcome: "warns", metres, detail: warnings[0] };
  return metres < mostUnwarned
    ? { outcome: "agrees", metres }
    : { outcome: "wrong", metres, detail: crs.definition };
}
