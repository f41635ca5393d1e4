/** The schemas that all jobs share. */
import {
  averageRows,
  classEstimateRows,
  classEvaluationRows,
  countRows,
  estimateRows,
  evaluationRows,
  type FieldKind,
  measures,
  pointRows,
  type RowShape,
  segmentRows,
} from "@areaframe/base";
import { problemKinds } from "../problem.ts";
import type { JsonSchema } from "./requests.ts";

const text = { type: "string" };

function described(description: string, schema: JsonSchema = text): JsonSchema {
  return { description, ...schema };
}

function record(
  properties: Record<string, JsonSchema>,
  optional: Record<string, JsonSchema> = {},
): JsonSchema {
  return { type: "object", properties: { ...properties, ...optional }, required: Object.keys(properties) };
}

function figures(names: string): Record<string, JsonSchema> {
  return Object.fromEntries(names.split(" ").map((name) => [name, { type: ["number", "null"] }]));
}

const textOrNull = { type: ["string", "null"] };
const warnings = { type: "array", items: record({ code: text, message: text }) };
const subject = {
  variable: text,
  area: described("null for the whole region.", textOrNull),
  estimator: text,
  flags: described("Cautions, and why a figure is null. See details.flags.", { type: "array", items: text }),
};

const district = {
  district: described(
    "With districts: a district's own row has a null area, and the region's has both null.",
    textOrNull,
  ),
};

const estimateRow = record(
  {
    ...subject,
    ...figures("estimate variance se cv lower upper"),
    n: described("The number of sampled units.", { type: "number" }),
  },
  {
    ...district,
    measure: described("What is measured of the variable, where a result has several.", {
      enum: [...measures],
    }),
  },
);

const evaluationRow = record(
  {
    ...subject,
    ...figures("truth bias variance mse cv efficiency coverage width meanVarianceEstimate"),
    method: { enum: ["exact", "approximate", "simulated"] },
  },
  district,
);

/** Rows that have more to say than their fields' kinds, by the name of their shape. */
const rowSchemas = new Map([
  [estimateRows.name, estimateRow],
  [classEstimateRows.name, estimateRow],
  [evaluationRows.name, evaluationRow],
  [classEvaluationRows.name, evaluationRow],
  [countRows.name, record({ zone: text, stratum: textOrNull, class: text, ...figures("pixels hectares") })],
  [
    averageRows.name,
    record({
      zone: text,
      stratum: textOrNull,
      ...figures("pixels hectares mean minimum maximum unseenHectares"),
      flags: subject.flags,
    }),
  ],
  [
    segmentRows.name,
    described(
      "Also mapped_NAME for each name in classes, and true_NAME with truth.",
      record({
        segment: text,
        area: text,
        stratum: textOrNull,
        ...figures("row col lon lat hectares unseenHectares"),
      }),
    ),
  ],
  [
    pointRows.name,
    {
      anyOf: [
        record({
          point: text,
          ...figures("lon lat"),
          stratum: text,
          weight: described("The hectares that the point stands for.", { type: "number" }),
        }),
        described("With blind.", record({ PLOTID: { type: ["string", "integer"] }, ...figures("LAT LON") })),
      ],
    },
  ],
]);

const fieldSchemas: Record<FieldKind, JsonSchema> = {
  text,
  "text?": textOrNull,
  number: { type: "number" },
  "number?": { type: ["number", "null"] },
  texts: { type: "array", items: text },
};

function schemaOfFields({ fields }: RowShape): JsonSchema {
  const properties = Object.entries(fields).map(([name, kind]) => [name, fieldSchemas[kind]]);
  return properties.length ? record(Object.fromEntries(properties)) : { type: "object" };
}

export function resultSchema(shape: RowShape): JsonSchema {
  const row = rowSchemas.get(shape.name) ?? schemaOfFields(shape);
  return record({
    job: text,
    rows: { type: "array", items: row },
    details: { $ref: "#/components/schemas/Details" },
    warnings,
  });
}

export const schemas = {
  Table: described("A table: one record for each row, with null for a missing value.", {
    type: "array",
    items: { type: "object" },
  }),
  GeoJson: described("Polygons, as a GeoJSON object.", record({ type: text })),
  Details: record(
    {
      summary: described("The answer in sentences, the main one first.", { type: "array", items: text }),
      flags: described("The meaning of each flag in the rows.", {
        type: "object",
        additionalProperties: text,
      }),
      options: described("The options used, defaults included.", { type: "object" }),
      version: text,
      format: { type: "integer" },
    },
    { recommended: described("The estimator to lead with."), seed: { type: "integer" } },
  ),
  Problem: record(
    {
      type: text,
      title: text,
      status: { type: "integer" },
      detail: described("What is wrong, and the remedy."),
      code: { enum: Object.keys(problemKinds) },
    },
    {
      option: described("The option at fault."),
      file: described("The uploaded file, or the option that held the records."),
      row: described("The line of a file, or the position of a record or feature, from 1.", {
        type: "integer",
      }),
      column: text,
      value: text,
      warnings: described("What the job warned of before it failed.", warnings),
    },
  ),
};
