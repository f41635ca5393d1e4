import type { Factor } from "@areaframe/core/derived";
import type { JobContext } from "../../framework/context.ts";
import { requireComplete } from "../frame-rows.ts";

/** `--factors`, by name. */
export async function readFactors(context: JobContext): Promise<Map<string, Factor>> {
  const table = await context.table("factors");
  requireComplete(
    table,
    ["name"],
    ["value", "se"],
    "a factor needs all three, with an se of 0 if it is exact",
  );
  const { names, codes } = table.labels("name");
  const [values, errors] = [table.numbers("value"), table.numbers("se")];
  const factors = new Map<string, Factor>();
  codes.forEach((code, row) => {
    if (factors.has(names[code])) throw table.error(row, "name", "is there twice. Give each factor one row.");
    if (errors[row] < 0)
      throw table.error(row, "se", "is below zero. Give a standard error, in the value's unit.");
    factors.set(names[code], { kind: "factor", value: values[row], se: errors[row] });
  });
  return factors;
}
