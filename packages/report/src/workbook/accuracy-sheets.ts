/** What `estimate map-accuracy` gives beside its rows: the accuracies, the error matrix and the disagreements. */
import { classLabel, type Result } from "@areaframe/base";
import { noteSheets, type Sheet } from "@areaframe/tables/workbook";
import { agreementIn, classNamesOf, pointMatrixOf } from "../view/classes.ts";
import { type Accuracy, detailsOf } from "../view/details.ts";

function accuracySheet(result: Result): Sheet {
  const { overallAccuracy, classAccuracy = [] } = detailsOf(result);
  const names = classNamesOf(result);
  const lineOf = (kind: string, code: string | null, accuracy?: Accuracy): Sheet["rows"] => {
    if (!accuracy) return [];
    const { estimate, se, lower, upper, flags } = accuracy;
    return [[kind, code, names.get(code ?? "") ?? null, estimate, se, lower, upper, flags.join(";")]];
  };
  return {
    name: noteSheets.accuracy,
    header: ["accuracy", "class", "className", "estimate", "se", "lower", "upper", "flags"],
    rows: [
      ...lineOf("overall", null, overallAccuracy),
      ...classAccuracy.flatMap((item) => lineOf("user's", item.class, item.usersAccuracy)),
      ...classAccuracy.flatMap((item) => lineOf("producer's", item.class, item.producersAccuracy)),
    ],
  };
}

/** The classes that have points: first by their points, and then by their shares of the land. */
function matrixSheet(result: Result): Sheet {
  const { classes = [], counts = [], proportions = [] } = detailsOf(result).errorMatrix ?? {};
  const names = classNamesOf(result);
  const kept = pointMatrixOf(result).classes.map((code) => classes.indexOf(code));
  const labelOf = (k: number): string => classLabel(classes[k], names.get(classes[k]));
  const linesOf = (measure: string, matrix: (number | null)[][]): Sheet["rows"] =>
    kept.map((i) => [measure, labelOf(i), ...kept.map((k) => matrix[i][k])]);
  return {
    name: noteSheets.matrix,
    header: ["measure", "mapped as", ...kept.map((k) => `truly ${labelOf(k)}`)],
    rows: [...linesOf("points", counts), ...linesOf("share of the land", proportions)],
  };
}

function disagreementSheets(result: Result): Sheet[] {
  const agreement = agreementIn(result);
  if (!agreement?.disagreeing) return [];
  const { overallAccuracy, areas } = agreement;
  const names = classNamesOf(result);
  const rows = [
    ["overall accuracy", null, null, overallAccuracy.lowest, overallAccuracy.highest],
    ...areas.map((item) => ["area", item.class, names.get(item.class) ?? null, item.lowest, item.highest]),
  ];
  return [
    { name: noteSheets.disagreements, header: ["figure", "class", "className", "lowest", "highest"], rows },
  ];
}

/** A line for each label of each point, from which the sums can be done again. */
function pointSheets(result: Result): Sheet[] {
  const { points } = detailsOf(result);
  if (!points?.length) return [];
  const header = Object.keys(points[0]) as (keyof (typeof points)[number])[];
  return [
    {
      name: noteSheets.points,
      header,
      rows: points.map((point) => header.map((name) => point[name] ?? null)),
    },
  ];
}

/** None for any other job. */
export function accuracySheets(result: Result): Sheet[] {
  if (!detailsOf(result).errorMatrix) return [];
  return [
    ...(detailsOf(result).classAccuracy?.length ? [accuracySheet(result), matrixSheet(result)] : []),
    ...disagreementSheets(result),
    ...pointSheets(result),
  ];
}
