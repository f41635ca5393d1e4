import type { JobContext } from "../framework/context.ts";
import { checkRowCount } from "../framework/spending.ts";
import { estimateAreas, recommendedFor } from "./estimate-areas.ts";
import type { EstimationOptions } from "./options.ts";
import { checkOneVariable } from "./rows.ts";
import { summarize } from "./summary.ts";
import type { AreaFrame, AreaSample } from "./survey.ts";

/** One result for variables that have auxiliaries of their own. All the surveys have the same cells and segments. */
export function estimateSeparately(
  surveys: { frame: AreaFrame; sample: AreaSample }[],
  options: EstimationOptions,
  context: JobContext,
): ReturnType<typeof estimateAreas> {
  checkOneVariable(options, surveys.length);
  const outcomes = surveys.map(({ frame, sample }) => {
    const outcome = estimateAreas(frame, sample, options, context);
    checkRowCount(
      context,
      surveys.length * outcome.rows.length,
      "Ask for fewer estimators with --estimator.",
    );
    return outcome;
  });
  const rows = outcomes.flatMap((outcome) => outcome.rows);
  const variables = outcomes.flatMap(({ details }) => details.variables);
  const recommended = recommendedFor(variables);
  const summary = summarize(rows, variables, recommended, options);
  return { ...outcomes[0], rows, details: { ...outcomes[0].details, summary, recommended, variables } };
}
