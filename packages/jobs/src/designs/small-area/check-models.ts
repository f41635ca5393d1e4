/** Sets the `eblup` family against `hierarchical`, which assumes less, and says where the family is seen to fail. */
import type { Warn } from "@areaframe/base";
import { type EstimatorName, leavesOut, traitsOf } from "@areaframe/core/small-area";
import { criticalValues, type Estimate } from "@areaframe/core/statistics";
import { isRegion } from "../../shared/districts.ts";
import { warnOfStrays, warnOfUnevenErrors } from "./flags.ts";
import type { EstimationOptions } from "./options.ts";
import type { Loaded } from "./rows.ts";

/** With twice the variance that it allows for, a 95% interval holds 83% of the time. */
const unevenInflation = 2;

/** Flags the totals in place. Uneven errors are warned of only for an estimator that was asked for. */
export function checkModels(
  variable: string,
  of: (name: EstimatorName) => Estimate[],
  {
    names,
    fits,
    survey,
    options,
    warn,
  }: Loaded & { names: EstimatorName[]; options: EstimationOptions; warn: Warn },
): void {
  const critical = criticalValues(0.95);
  const reference = of("hierarchical");
  const { inflation } = fits.slopedModel().spread;
  const flagged = (
    totals: Estimate[],
    flag: string,
    applies: (total: Estimate, i: number) => boolean,
  ): Estimate[] => {
    const found = totals.filter(applies);
    for (const total of found) total.flags = [...(total.flags ?? []), flag];
    return found;
  };
  for (const name of names.filter((own) => traitsOf(own).isChecked)) {
    const totals = of(name);
    const strays = flagged(totals, "model-strays", (total, i) =>
      leavesOut(total, reference[i].estimate, critical),
    );
    const region = strays.find(isRegion);
    if (region || strays.length > 0.1 * totals.length) {
      warnOfStrays(
        variable,
        name,
        { region, designBased: reference[reference.length - 1], rows: strays.length },
        warn,
      );
    }
    // It lets the error variance grow with the map.
    if (name === "eblup-scaled") continue;
    const uneven = flagged(
      totals,
      "uneven-errors",
      ({ variance }, i) => variance > 0 && inflation[survey.places[i].target] > unevenInflation,
    );
    if (uneven.length && options.estimator) warnOfUnevenErrors(variable, name, uneven.length, warn);
  }
}
