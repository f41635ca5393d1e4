/** Sets the `eblup` family against `hierarchical`, which assumes less, and says where the family is seen to fail. */
import { isRegion, type Warn } from "@areaframe/base";
import { type EstimatorName, leavesOut, traitsOf } from "@areaframe/core/small-area";
import { criticalValues, type Estimate } from "@areaframe/core/statistics";
import { warnOfStrays, warnOfUnevenErrors } from "./flags.ts";
import type { EstimationOptions } from "./options.ts";
import type { Loaded } from "./rows.ts";

/** With twice the variance that it allows for, a 95% interval holds 83% of the time. */
const unevenInflation = 2;

/**
 * The totals of the estimators that are checked, with their flags. One that was not asked for by name gets a warning
 * only if its region strays.
 */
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
): Map<EstimatorName, Estimate[]> {
  // An area whose bias reaches its 80% limit has a 95% interval that holds three times in four.
  const [forRegion, forAreas] = [0.95, 0.8].map(criticalValues);
  const reference = of("hierarchical");
  const { inflation } = fits.slopedModel().spread;
  const check = (name: EstimatorName): Estimate[] => {
    const totals = of(name);
    const strays = totals.filter((total, i) =>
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
    // eblup-scaled lets the error variance grow with the map.
    const uneven = (name === "eblup-scaled" ? [] : totals).filter(
      ({ variance }, i) => variance > 0 && inflation[survey.places[i].target] > unevenInflation,
    );
    if (uneven.length && options.estimator) warnOfUnevenErrors(variable, name, uneven.length, warn);
    return withFlags(totals, { "model-strays": new Set(strays), "uneven-errors": new Set(uneven) });
  };
  return new Map(names.filter((name) => traitsOf(name).isChecked).map((name) => [name, check(name)]));
}

function withFlags(totals: Estimate[], flagged: Record<string, Set<Estimate>>): Estimate[] {
  return totals.map((total) => ({
    ...total,
    flags: [...(total.flags ?? []), ...Object.keys(flagged).filter((flag) => flagged[flag].has(total))],
  }));
}
