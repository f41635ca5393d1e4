/** Different places that share a name, such as two states' Jefferson counties, and so become one zone. */
import { flagOf, listOf, quote, type Warn } from "@areaframe/base";
import type { Labels, Table } from "@areaframe/tables";

const identifierName = /(?:id|code|cod|cd|key|fips|iso|nuts|hasc)[\d_]*$|^(?:g?id|code?|cd|fips|iso)[\d_ ]/i;
/** Software numbers every feature, and so the parts of one place too. */
const rowCounter = /^(?:(?:ogc_|ogr_|orig_)?fid|oid|objectid)[\d_]*$/i;

/** Whether every value is text of one length that ends in digits, as "17081" and "FR101" are. */
function areCodes(values: unknown[]): boolean {
  const { length } = String(values[0]);
  return values.every(
    (value) => typeof value === "string" && value.length === length && /^[A-Z]*\d+$/.test(value),
  );
}

/** A field that looks like an identifier, and has another value in every feature. */
function findIdentifier(fields: readonly string[], records: readonly object[]): string | undefined {
  const valuesOf = (field: string): unknown[] => records.map((record) => Reflect.get(record, field));
  const tellsApart = (values: unknown[]): boolean =>
    values.every((value) => (typeof value === "string" ? value !== "" : Number.isInteger(value))) &&
    new Set(values).size === values.length;
  const candidates = fields.filter((field) => !rowCounter.test(field) && tellsApart(valuesOf(field)));
  return (
    candidates.find((field) => identifierName.test(field)) ??
    candidates.find((field) => areCodes(valuesOf(field)))
  );
}

/** `option` is the one that names the field of ids, such as "areaId". */
export function warnOfMergedZones(
  { name, ids, table }: { name: string; ids: Labels; table: Table },
  records: readonly object[],
  option: string,
  warn: Warn,
): void {
  if (ids.names.length === records.length) return;
  const field = findIdentifier(table.columnNames, records);
  if (field === undefined) return;
  const counts = new Int32Array(ids.names.length);
  for (const zone of ids.codes) counts[zone]++;
  const repeated = ids.names.filter((_, zone) => counts[zone] > 1);
  warn(
    "features-merged",
    `${name}: features that share a name (${listOf(repeated)}) were taken as one, although they differ in ${quote(field)}. If they are different places, give ${flagOf(option)} ${quote(field)}.`,
  );
}
