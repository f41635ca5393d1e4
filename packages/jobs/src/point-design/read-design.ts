import { AreaframeError, printable, type Result } from "@areaframe/base";
import * as z from "zod";
import type { JobContext } from "../framework/context.ts";
import { readSavedResult } from "../framework/result-input.ts";
import { checksumOf, designFormat, type PointDesign } from "./design.ts";

/** A design, with the name that messages call it. */
export interface NamedDesign extends PointDesign {
  name: string;
}

const land = { pixels: z.int().min(0), hectares: z.number().min(0) };
const place = { lon: z.number().min(-180).max(180), lat: z.number().min(-90).max(90) };
const allocation = z.enum(["proportional", "equal", "neyman"]).nullable();
const members = { class: z.string(), values: z.array(z.string().regex(/^-?\d+$/)).min(1) };
const reading = {
  band: z.int().min(1).optional(),
  nodata: z.array(z.union([z.number(), z.literal("none")])).optional(),
  rasterCrs: z.string().optional(),
};

const designSchema: z.ZodType<PointDesign> = z.object({
  format: z.literal(designFormat),
  seed: z.int().min(0),
  blind: z.boolean(),
  allocation,
  map: z.object({ paths: z.array(z.string()), sha256: z.array(z.string()), ...reading }),
  areas: z
    .object({
      path: z.string(),
      crs: z.string().optional(),
      layer: z.string().optional(),
      sha256: z.string().nullable(),
    })
    .nullable(),
  classes: z.array(z.union([z.number(), z.string()])).nullable(),
  borders: z.object({ ...members, far: z.array(z.object(members)) }).optional(),
  legend: z.record(z.string(), z.string()),
  mapped: z.array(z.object({ class: z.string(), ...land })),
  strata: z.array(z.object({ stratum: z.string(), ...land })).min(1),
  rounds: z
    .array(
      z.object({ points: z.int().min(0), extends: z.string().nullable(), steered: z.boolean().optional() }),
    )
    .min(1),
  points: z.array(
    z.object({
      id: z.int(),
      ...place,
      stratum: z.string(),
      mapClass: z.string(),
      round: z.int().min(1),
      weight: z.number().positive(),
    }),
  ),
  sha256: z.string(),
});

/** A draw that was saved before there were design files. Unless it was blind, its rows and classes make one. */
const earlierSchema = z.object({
  rows: z.array(
    z.object({ point: z.string(), ...place, stratum: z.string(), weight: z.number().positive() }),
  ),
  details: z.object({
    seed: z.int(),
    allocation,
    unseenHectares: z.number(),
    classes: z.array(z.object({ class: z.string(), className: z.string().nullable(), ...land })),
    options: z.object({
      raster: z.union([z.string(), z.array(z.string())]),
      areas: z.union([z.string(), z.array(z.string())]).optional(),
      areasCrs: z.string().optional(),
      areasLayer: z.string().optional(),
      ...reading,
    }),
  }),
});

function refusal(file: string, problem: string): AreaframeError {
  return new AreaframeError("input", `${file} ${problem}`, { file, option: "design" });
}

function remedyFor({ details }: Result): string {
  return `Use the file as it was saved, or draw again with the same options and --seed ${printable(String(details.seed))}, which gives the same points and their design.`;
}

function fromEarlierDraw(name: string, result: Result): PointDesign {
  const parsed = earlierSchema.safeParse(result);
  if (!parsed.success)
    throw refusal(name, `holds no design, and its rows have no strata. ${remedyFor(result)}`);
  const { rows, details } = parsed.data;
  const { raster, areas, areasCrs: crs, areasLayer: layer, ...read } = details.options;
  const mapped = details.classes.map(({ className: _, ...own }) => own);
  const unseen = details.unseenHectares
    ? [{ class: "nodata", pixels: 0, hectares: details.unseenHectares }]
    : [];
  return {
    format: designFormat,
    seed: details.seed,
    blind: false,
    allocation: details.allocation,
    map: { paths: [raster].flat(), sha256: [], ...read },
    areas: areas === undefined ? null : { path: [areas].flat()[0], crs, layer, sha256: null },
    classes: null,
    legend: Object.fromEntries(
      details.classes.flatMap((own) => (own.className ? [[own.class, own.className]] : [])),
    ),
    mapped: [...mapped, ...unseen],
    strata: mapped.map(({ class: stratum, ...own }) => ({ stratum, ...own })),
    rounds: [{ points: rows.length, extends: null }],
    points: rows.map(({ point, ...own }) => ({ id: Number(point), ...own, mapClass: own.stratum, round: 1 })),
    sha256: "",
  };
}

async function savedDesign(name: string, result: Result): Promise<PointDesign | undefined> {
  const { design, classes, seed, version } = result.details;
  if (typeof design !== "object" || design === null) return undefined;
  const { format, sha256 } = design as Partial<PointDesign>;
  if (typeof format === "number" && format > designFormat) {
    const problem = `was saved by a newer areaframe (${printable(version)}) with a design of format ${format}, and this one reads format ${designFormat}. Update areaframe.`;
    throw refusal(name, problem);
  }
  if (sha256 !== (await checksumOf(design, result.rows, classes))) return undefined;
  const { data } = designSchema.safeParse(design);
  return data?.seed === seed ? data : undefined;
}

function isWhole({ points, strata }: PointDesign): boolean {
  const known = new Set(strata.map(({ stratum }) => stratum));
  return points.every(({ id, stratum }, i) => id === i + 1 && known.has(stratum));
}

/** Reads `--design`, and refuses one that is not as it was saved. */
export async function readDesign(context: JobContext): Promise<NamedDesign> {
  const { name, result } = await readSavedResult(context, "design").catch((error) => {
    if (!(error instanceof AreaframeError) || error.code !== "input") throw error;
    const message = `${error.message.replace(/ Save one with --out .*/, "")} --design takes the .design.json that draw points saved, as it saved it.`;
    throw new AreaframeError("input", message, { ...error.place, option: "design" });
  });
  const { details } = result;
  if (!("overallSe" in details))
    throw refusal(
      name,
      `is a result of ${printable(result.job)}. Give the .design.json that draw points saved.`,
    );
  const isEarlier = details.design === undefined && details.inputs === undefined;
  const design = isEarlier ? fromEarlierDraw(name, result) : await savedDesign(name, result);
  if (design && isWhole(design)) return { name, ...design };
  throw refusal(
    name,
    `has been edited or damaged since it was saved, so its design cannot be trusted. ${remedyFor(result)}`,
  );
}
