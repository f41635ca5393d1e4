/** What a result holds that later work needs, and the files that keep it. */
import type { Result } from "@areaframe/base";
import { findJob } from "@areaframe/jobs";

export interface Keepsake {
  /** It starts a sentence. */
  what: string;
  /** The name to suggest. */
  file: string;
  /** The formats that hold it. A report holds none of these things. */
  formats: readonly string[];
}

const rowFormats = ["csv", "xlsx", "json", "geojson", "kml"];

export function keepsakeOf({ job, rows, details }: Result): Keepsake | undefined {
  const { kind, design, formats, confidential } = findJob(job);
  if (formats) return { what: "The map that was made", file: `map.${formats[0]}`, formats };
  if (kind === "frame") return { what: "The frame", file: "frame.csv", formats: rowFormats };
  // A round that adds nothing leaves the sample as it was.
  if (kind === "draw" && rows.length > 0)
    return {
      what: "The sample that was drawn",
      file: design ? "points.csv" : "sample.csv",
      formats: rowFormats,
    };
  if (confidential.some(({ part, when }) => when && part.replace("details.", "") in details))
    return { what: "The .json that next year's estimate needs", file: "result.json", formats: ["json"] };
  return undefined;
}
