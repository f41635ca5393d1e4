import {
  classLabel,
  formatFixed,
  formatNumber,
  formatPercent,
  formatToError,
  type Result,
} from "@areaframe/base";
import type { DetailsOf } from "./details.ts";
import { type ColumnOf, labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

type ClassPlan = DetailsOf<"drawPoints">["classes"][number];
type MarginPlan = NonNullable<DetailsOf<"drawPoints">["margins"]>[number];
type Row = Record<string, unknown>;

export function classPlansOf({ details }: Result): ClassPlan[] {
  return (details as unknown as DetailsOf<"drawPoints">).classes;
}

function planTable(classes: ClassPlan[]): ViewTable {
  const title = "The points in each class, and the errors to expect";
  const table = tableOf<ClassPlan>(title, classes, [
    labelColumn("class", (plan) => plan.class),
    classes.some(({ className }) => className) && labelColumn("name", (plan) => plan.className ?? ""),
    numberColumn(
      "hectares",
      (plan) => plan.hectares,
      (area) => formatNumber(area, 3),
    ),
    numberColumn(
      "area SE",
      (plan) => plan.areaSe,
      (se) => formatToError(se, se),
    ),
    numberColumn(
      "points",
      (plan) => plan.n,
      (n) => formatFixed(n, 0),
    ),
    classes.some(({ added }) => added !== undefined) &&
      numberColumn(
        "new",
        (plan) => plan.added,
        (n) => formatFixed(n, 0),
      ),
    numberColumn(
      "accuracy",
      (plan) => plan.expectedAccuracy,
      (share) => formatPercent(share, 0),
      1,
    ),
    numberColumn(
      "its SE",
      (plan) => plan.accuracySe,
      (se) => formatPercent(se),
    ),
  ]);
  const note =
    "The accuracy is the user's accuracy that was assumed. An area's SE takes each class's mistakes to belong to the others in proportion to their areas, and is larger for a class that hides in a big one.";
  return { ...table, note };
}

/** A plan for a class's margin, which rests on that class's share of each stratum. */
function marginTable(classes: ClassPlan[], [{ class: name, className }]: MarginPlan[]): ViewTable {
  const whole = (n: number | null): string => formatFixed(n, 0);
  const table = tableOf<ClassPlan>("The points in each stratum", classes, [
    labelColumn("stratum", (plan) => plan.class),
    classes.some((plan) => plan.className) && labelColumn("name", (plan) => plan.className ?? ""),
    numberColumn(
      "hectares",
      (plan) => plan.hectares,
      (area) => formatNumber(area, 3),
    ),
    numberColumn("points", (plan) => plan.n, whole),
    classes.some(({ added }) => added !== undefined) && numberColumn("new", (plan) => plan.added, whole),
    numberColumn(
      "share",
      (plan) => plan.expectedShare,
      (share) => formatPercent(share),
    ),
  ]);
  const zones = classes.some(({ expectedAccuracy }) => expectedAccuracy === null)
    ? " Edge: the class within 2 pixels of another. Core: its other pixels. Near and mid: outside it, within 2 and 10 pixels. Far: the rest, by mapped class."
    : "";
  return {
    ...table,
    note: `Share: how much of the stratum is expected to be truly ${classLabel(name, className ?? undefined)}.${zones}`,
  };
}

function pointColumn(title: string, sample: unknown): ColumnOf<Row> {
  if (typeof sample !== "number") return labelColumn(title, (row) => String(row[title]));
  const format = (value: number | null): string =>
    title === "weight" ? formatNumber(value) : title === "PLOTID" ? String(value) : formatFixed(value, 6);
  return numberColumn(title, (row) => row[title] as number, format);
}

export function pointsTables(result: Result): ViewTable[] {
  const { rows } = result;
  const { classes, margins } = result.details as unknown as DetailsOf<"drawPoints">;
  const columns = Object.entries(rows[0] ?? {}).map(([title, sample]) => pointColumn(title, sample));
  const points = { ...tableOf("Points", rows, columns, (source) => ({ source })), isWhole: true };
  return [margins ? marginTable(classes, margins) : planTable(classes), points];
}
