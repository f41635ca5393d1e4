import { quote } from "@areaframe/base";
import { usageError } from "../../framework/usage.ts";

/** The columns that are estimated: those of `--dates`, or else those of the option whose place it takes. */
export function observedColumns(
  dates: string[] | undefined,
  option: string,
  given: string | string[] | undefined,
  meaning: string,
): string[] {
  if (!dates && given === undefined)
    throw usageError(option, `is needed: ${meaning}. For one item at several dates, give --dates instead.`);
  if (!dates) return [given ?? []].flat();
  if (given !== undefined)
    throw usageError(option, "has no use with --dates, which takes its place. Leave it out.");
  if (dates.length < 2) throw usageError("dates", "needs two columns or more, such as cover2015,cover2020.");
  const repeated = dates.find(
    (date, d) => dates.findIndex((own) => own.toLowerCase() === date.toLowerCase()) < d,
  );
  if (repeated) throw usageError("dates", `names ${quote(repeated)} twice. Give each date once.`);
  const years = dates.map((date) => Number(/(?<!\d)(19|20)\d\d(?!\d)/.exec(date)?.[0]));
  const early = years.findIndex((year, d) => year < years[d - 1]);
  if (early > 0)
    throw usageError(
      "dates",
      `has ${quote(dates[early - 1])} before ${quote(dates[early])}. Give the earliest first.`,
    );
  return dates;
}

/** The name of an item of numbers: what its columns start with, so "corn" for corn_2019 and corn_2020. */
export function itemNameOf([first, ...others]: readonly string[]): string {
  if (others.length === 0) return first;
  let length = first.length;
  while (others.some((other) => !other.startsWith(first.slice(0, length)))) length--;
  return first.slice(0, length).replace(/[^\p{L}]+$/u, "") || "value";
}
