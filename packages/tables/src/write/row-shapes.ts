/** What a field of a row holds. With "?" it may be null. */
export type FieldKind = "text" | "text?" | "number" | "number?" | "texts";

function figures(names: string): Record<string, FieldKind> {
  return Object.fromEntries(names.split(" ").map((name) => [name, "number?"]));
}

const subject = { variable: "text", area: "text?", estimator: "text" } as const;

/** The fields that every row of a job has, in order. The rows of `draw` repeat the user's own columns. */
export function rowShapeOf(job: string): Record<string, FieldKind> {
  switch (job.split(" ")[0]) {
    case "count":
      return { zone: "text", stratum: "text?", class: "text", pixels: "number", hectares: "number" };
    case "average":
      return {
        zone: "text",
        stratum: "text?",
        pixels: "number",
        hectares: "number",
        ...figures("mean minimum maximum"),
        unseenHectares: "number",
        flags: "texts",
      };
    case "frame":
      return {
        segment: "text",
        area: "text",
        stratum: "text?",
        ...figures("row col lon lat hectares unseenHectares"),
      };
    case "acreage":
    case "estimate":
      return { ...subject, ...figures("estimate variance se cv lower upper"), n: "number", flags: "texts" };
    case "evaluate":
      return {
        ...subject,
        ...figures("truth bias variance mse cv efficiency coverage width meanVarianceEstimate"),
        method: "text",
        flags: "texts",
      };
    default:
      return {};
  }
}
