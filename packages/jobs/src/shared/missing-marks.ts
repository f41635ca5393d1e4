import { quote, type Warn } from "@areaframe/base";

const usualMark =
  /^(-1|-9+|9{3,}|-32768|-|\?+|unknown|unlabell?ed|not (yet )?labell?ed|no ?data|missing|tbd|todo)$/i;

/** Whether a label is what forms and GIS programs write where nobody has given one. */
export function isMissingMark(label: string): boolean {
  return usualMark.test(label.replace(/[.,]0+$/, ""));
}

export function missingRemedy(mark: string): string {
  return `If ${quote(mark)} means that there is no value, give --missing=${/^[\w-]+$/.test(mark) ? mark : quote(mark)} --drop-missing.`;
}

/** Among amounts, only a mark that is far from any likely one is told. */
export function warnOfMissingMarks(
  file: string,
  column: string,
  values: Float64Array | readonly string[],
  warn: Warn,
): void {
  const mark =
    values instanceof Float64Array
      ? values.find((value) => value <= -99 && isMissingMark(String(value)))
      : values.find(isMissingMark);
  if (mark === undefined) return;
  const message = `${file}: column ${quote(column)} holds ${quote(mark)}, which often marks a missing value, but was read like the others.`;
  warn("suspect-nodata", `${message} ${missingRemedy(String(mark))}`);
}
