import { quote } from "@areaframe/base";
import type { Networks } from "@areaframe/core/adaptive";
import type { Table } from "@areaframe/tables";
import type { Condition } from "./condition.ts";
import { type Survey, surveyOf, unitsMarked } from "./grow.ts";

/** A sample whose networks and edge units are given in columns. What can be checked without neighbours is. */
export function labelledSurvey(
  table: Table,
  columns: { network: string; edge: string; initial: string },
  condition: Condition,
  known: Pick<Survey, "values" | "initial" | "placeOf">,
  populationSize: number,
): Survey {
  const labels = table.optionalLabels(columns.network);
  const isEdge = table.flags(columns.edge);
  const meets = condition.meets(known.values);
  const networkOfLabel = new Map<number, number>();
  const networks: Networks = { networkOf: new Int32Array(table.rowCount).fill(-1), sizes: [], edges: [] };
  for (const unit of unitsMarked(meets)) {
    const label = labels.codes[unit];
    if (label < 0)
      throw table.error(
        unit,
        columns.network,
        `is blank, but this unit has ${condition.text}. Name its network.`,
      );
    if (isEdge[unit]) {
      throw table.error(
        unit,
        columns.edge,
        `marks an edge unit, but this one has ${condition.text}. Correct it, or --condition.`,
      );
    }
    if (!networkOfLabel.has(label)) networkOfLabel.set(label, networks.sizes.push(0) - 1);
    networks.networkOf[unit] = networkOfLabel.get(label) as number;
    networks.sizes[networks.networkOf[unit]]++;
  }
  const misfit = unitsMarked(meets, 0).find(
    (unit) => !isEdge[unit] && networkOfLabel.has(labels.codes[unit]),
  );
  if (misfit !== undefined) {
    const problem = `is a network of units with ${condition.text}, which this unit fails. Leave it blank, or correct --condition.`;
    throw table.error(misfit, columns.network, problem);
  }
  // The estimators ask only whether a unit is an edge unit, not of which network.
  const bordering = networks.networkOf.find((network, unit) => network >= 0 && known.initial[unit] === 1);
  networks.edges = networks.sizes.map((_, network) => (network === bordering ? unitsMarked(isEdge) : []));
  if (!meets.includes(1) && isEdge.includes(1)) {
    const problem = `marks an edge unit, but no unit has ${condition.text}. Correct it, or --condition.`;
    throw table.error(isEdge.indexOf(1), columns.edge, problem);
  }
  const names = [...networkOfLabel.keys()].map((label) => labels.names[label]);
  const survey = surveyOf({ ...known, networks }, populationSize, names);
  const strays = unitsMarked(survey.reached, 0);
  if (!strays.length) return survey;
  const stray = strays.find((unit) => meets[unit]) ?? strays[0];
  const reason = meets[stray]
    ? `no unit of its network ${quote(names[networks.networkOf[stray]])} was drawn either`
    : "it is neither in a network nor an edge unit";
  const problem = `says that this unit was not drawn, and nothing brought it in: ${reason}. Correct the row, or remove it.`;
  throw table.error(stray, columns.initial, problem);
}
