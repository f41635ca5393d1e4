/** Sets the `eblup` family against `hierarchical`, which assumes less, and says where the family is seen to fail. */
import { isRegion, type Warn } from "@areaframe/base";
import { type EstimatorName, leavesOut, traitsOf } from "@areaframe/core/small-area";
import { criticalValues, type Estimate } from "@areaframe/core/statistics";
import { warnOfStrays, warnOfUnevenErrors } from "./flags.ts";
import type { EstimationOptions } from "./options.ts";
import type { Loaded } from "./rows.ts";

/** With twice the variance that it allows for, a 95% interval holds 83% of the time. */
const unevenInflation = 2;

/** Flags the totals in place. An estimator that was not asked for by name gets a warning only if its region strays. */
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
  // An area whose bias reaches its 80% limit has a 95% interval that holds three times in four.
  const [forRegion, forAreas] = [0.95, 0.8].map(criticalValues);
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
      leavesOut(total, reference[i].estimate, isRegion(total) ? forRegion : forAreas),
    );
    const region = strays.find(isRegion);
    if (region || (options.estimator && strays.length > 0.1 * totals.length)) {
      warnOfStrays(
        variable,
        name,
        {
          region,
          designBased: reference[reference.length - 1],
          rows: strays.length,
          isAsked: options.estimator !== undefined,
        },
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
