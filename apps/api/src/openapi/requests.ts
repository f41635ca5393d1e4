/** A job's request bodies, with their schemas and examples. */
import { fileNameOf, memorySource, sentence } from "@areaframe/base";
import { type Example, type Field, isInput, type Job, joinNamed, splitNamed } from "@areaframe/jobs";
import * as z from "zod";
import { type Assets, exampleBytes } from "../assets.ts";
import { requestFields } from "../routes.ts";

export type JsonSchema = Record<string, unknown>;

function settingSchema({ schema }: Field): JsonSchema {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, { io: "output" });
  return converted;
}

/** Nothing if JSON cannot carry the field, as with a raster. */
function jsonSchema(field: Field): JsonSchema | undefined {
  if (field.kind === "table") return { $ref: "#/components/schemas/Table" };
  if (field.kind === "polygons") return { $ref: "#/components/schemas/GeoJson" };
  if (field.kind === "result") return { type: "object", required: ["job", "rows", "details", "warnings"] };
  if (isInput(field)) return undefined;
  const schema = settingSchema(field);
  return field.multiple ? { anyOf: [schema, schema.items] } : schema;
}

function formSchema(field: Field): JsonSchema {
  const file = { type: "string", format: "binary", contentMediaType: "application/octet-stream" };
  if (isInput(field))
    return field.kind !== "polygons" && !field.multiple ? file : { type: "array", items: file, minItems: 1 };
  const schema = settingSchema(field);
  return field.kind === "text" && schema.anyOf ? { type: "string" } : schema;
}

function objectSchema(fields: Field[], schemaOf: (field: Field) => JsonSchema | undefined): JsonSchema {
  const properties = fields.flatMap((field) => {
    const schema = schemaOf(field);
    return schema ? [[field.name, { description: sentence(field.description), ...schema }]] : [];
  });
  return {
    type: "object",
    properties: Object.fromEntries(properties),
    required: fields.filter(({ required }) => required).map(({ name }) => name),
    additionalProperties: false,
  };
}

async function recordsOf(assets: Assets, path: string): Promise<object[]> {
  const { readTable } = await import("@areaframe/tables");
  const source = memorySource({ name: fileNameOf(path), bytes: exampleBytes(assets, path) });
  const table = await readTable(source, { warn() {} });
  const typed = ([name, cell]: [string, unknown]): [string, unknown] => [
    name,
    String(Number(cell)) === cell ? Number(cell) : cell,
  ];
  return Array.from({ length: table.rowCount }, (_, row) =>
    Object.fromEntries(Object.entries(table.record(row)).map(typed)),
  );
}

function listed(field: Field, value: unknown): unknown {
  if (!field.multiple) return value;
  return typeof value === "string" && !field.isLines ? value.split(",") : [value].flat();
}

async function jsonValue(field: Field, value: unknown, assets: Assets): Promise<unknown> {
  if (field.kind === "table")
    return (await Promise.all([value].flat().map((path) => recordsOf(assets, path as string)))).flat();
  if (field.kind !== "polygons" && field.kind !== "result") return listed(field, value);
  return JSON.parse(new TextDecoder().decode(exampleBytes(assets, value as string)));
}

function formValue(field: Field, value: unknown): unknown {
  if (field.isNamed)
    return (value as string[])
      .map(splitNamed)
      .map(({ path, ...own }) => `@${path};filename=${joinNamed({ ...own, path: fileNameOf(path) })}`);
  if (isInput(field) && field.kind !== "polygons" && !field.multiple) return `@${value}`;
  if (isInput(field)) return [value].flat().map((path) => `@${path}`);
  return field.kind === "text" && !field.multiple ? String(value) : listed(field, value);
}

function fitsJson(fields: Field[], { options }: Example): boolean {
  return fields.every(({ name, kind }) => {
    if (options[name] === undefined) return true;
    return kind === "polygons" ? /json$/.test(String(options[name])) : kind !== "raster" && kind !== "files";
  });
}

async function examplesOf(
  examples: Example[],
  fields: Field[],
  convert: (field: Field, value: unknown) => unknown,
): Promise<object> {
  const entries = examples.map(async ({ title, options }, i) => {
    const given = fields.filter(({ name }) => options[name] !== undefined);
    const values = given.map(async (field) => [field.name, await convert(field, options[field.name])]);
    return [`example-${i + 1}`, { summary: title, value: Object.fromEntries(await Promise.all(values)) }];
  });
  return Object.fromEntries(await Promise.all(entries));
}

/** A schema in which an input may also be named by its address. */
function orAddress(schemaOf: (field: Field) => JsonSchema | undefined): typeof schemaOf {
  return (field) => {
    const schema = schemaOf(field);
    if (!isInput(field)) return schema;
    const address = { type: "string", description: "An http(s) address that this server allows." };
    const several = field.multiple ? [{ type: "array", items: address, minItems: 1 }] : [];
    return { anyOf: [...(schema ? [schema] : []), address, ...several] };
  };
}

export async function requestBody(job: Job, assets: Assets, takesAddresses: boolean): Promise<object> {
  const [inJson, inForm] = [jsonSchema, formSchema].map((own) => (takesAddresses ? orAddress(own) : own));
  const fields = requestFields(job);
  const content: Record<string, object> = {};
  if (fields.every((field) => !field.required || inJson(field))) {
    const examples = job.examples.filter((example) => fitsJson(fields, example));
    content["application/json"] = {
      schema: objectSchema(fields, inJson),
      examples: await examplesOf(examples, fields, (field, value) => jsonValue(field, value, assets)),
    };
  }
  content["multipart/form-data"] = {
    schema: objectSchema(fields, inForm),
    examples: await examplesOf(job.examples, fields, formValue),
  };
  const description =
    "In a multipart example, `@examples/…` stands for the file that this server gives at `/examples/…`.";
  return { required: true, description, content };
}
