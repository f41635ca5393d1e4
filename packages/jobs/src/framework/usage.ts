import { AreaframeError, flagOf } from "@areaframe/base";

/** A refusal of an option. `problem` goes on from its flag, and ends with a remedy. */
export function usageError(option: string, problem: string): AreaframeError {
  return new AreaframeError("usage", `${flagOf(option)} ${problem}`, { option });
}

/** Refuses the first of these options that was given. `reason` goes on from "--flag has no use". */
export function refuseOptions<Given extends object>(
  options: Given,
  names: readonly (keyof Given & string)[],
  reason: string,
): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) throw usageError(given, `has no use ${reason}. Leave it out.`);
}
