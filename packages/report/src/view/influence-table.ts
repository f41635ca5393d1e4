import { formatNumber, type Result } from "@areaframe/base";
import type { DetailsOf } from "./details.ts";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

type Details = Partial<Pick<DetailsOf<"acreage">, "influence" | "unit">>;

/** The reports to check first. A report is handed on, so it is drawn without them. */
export function influenceTable({ details, rows }: Result): ViewTable {
  const { influence = [], unit } = details as Details;
  type Item = (typeof influence)[number];
  const table = tableOf<Item>(
    `The reports that most move the region's total, in ${unit} (confidential)`,
    influence,
    [
      influence.some(({ variable }) => variable !== influence[0].variable) &&
        labelColumn("crop", ({ variable }) => variable),
      labelColumn("segment", ({ segment }) => segment),
      labelColumn("area", ({ area }) => area, 1),
      numberColumn(
        "mapped",
        ({ mapped }) => mapped,
        (mapped) => formatNumber(mapped, 3),
      ),
      numberColumn(
        "effect",
        ({ effect }) => effect,
        (effect) => `${Number(effect) > 0 ? "+" : ""}${formatNumber(effect, 2)}`,
      ),
    ],
  );
  // The demo's reports are simulated, and need no checking.
  return {
    ...table,
    note: "The effect is the total less what it would be without that report.",
    isDetail: rows.some((row) => "truth" in row),
  };
}
