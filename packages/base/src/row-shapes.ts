/** The shapes of rows that jobs share, or that have a view. A job whose rows are new may declare its own. */

/** What a field of a row holds. With "?" it may be null. */
export type FieldKind = "text" | "text?" | "number" | "number?" | "texts";

export interface RowShape {
  /** Chooses the rows' tables and figures. Rows whose name has no view are shown as a plain table. */
  name: string;
  /** The fields that every row has, in order. None where the user's columns or the options decide them. */
  fields: Record<string, FieldKind>;
}

function figures(names: string): Record<string, FieldKind> {
  return Object.fromEntries(names.split(" ").map((name) => [name, "number?"]));
}

const subject = { variable: "text", area: "text?", estimator: "text" } as const;

export const estimateRows: RowShape = {
  name: "estimates",
  fields: { ...subject, ...figures("estimate variance se cv lower upper"), n: "number", flags: "texts" },
};

/** Estimates whose every variable is a class of a map. */
export const classEstimateRows: RowShape = { ...estimateRows, name: "class-estimates" };

export const evaluationRows: RowShape = {
  name: "evaluations",
  fields: {
    ...subject,
    ...figures("truth bias variance mse cv efficiency coverage width meanVarianceEstimate"),
    method: "text",
    flags: "texts",
  },
};

/** Evaluations whose every variable is a class of a map, each beside a plain design. */
export const classEvaluationRows: RowShape = { ...evaluationRows, name: "class-evaluations" };

export const countRows: RowShape = {
  name: "counts",
  fields: { zone: "text", stratum: "text?", class: "text", pixels: "number", hectares: "number" },
};

export const averageRows: RowShape = {
  name: "averages",
  fields: {
    zone: "text",
    stratum: "text?",
    pixels: "number",
    hectares: "number",
    ...figures("mean minimum maximum"),
    unseenHectares: "number",
    flags: "texts",
  },
};

export const segmentRows: RowShape = {
  name: "segments",
  fields: {
    segment: "text",
    area: "text",
    stratum: "text?",
    ...figures("row col lon lat hectares unseenHectares"),
  },
};

export const allocationRows: RowShape = {
  name: "allocation",
  fields: { stratum: "text?", size: "number", n: "number", cost: "number" },
};

/** Points on a map. A blind sample has other columns. */
export const pointRows: RowShape = { name: "points", fields: {} };

/** Units of a frame, with the user's own columns. */
export const unitRows: RowShape = { name: "units", fields: {} };

/** Units that end with those to visit next, and so are never cut short. */
export const visitRows: RowShape = { name: "visits", fields: {} };
