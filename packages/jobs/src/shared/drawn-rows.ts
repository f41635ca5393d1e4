/** Sets the rows of a drawn sheet beside the frame that they came from. */
import { formatNumber, quote, type Warn } from "@areaframe/base";
import { joinIdentifiers, type Table } from "@areaframe/tables";

export const sameFrame =
  "Give the frame that the sample was drawn from, and keep the columns that draw wrote as they are.";

/** By how much a spreadsheet's rounding may move each. The mapped crops are not compared: they do not place a segment. */
const slack = { row: 0, col: 0, lon: 0.006, lat: 0.006, hectares: 0.6 };

/** Each row's label as a code of the frame's labels; −1 if it has none or the frame lacks it. */
export function codesIn(sample: Table, column: string, frame: Table, own: string, warn: Warn): Int32Array {
  const { names, codes } = sample.optionalLabels(column);
  const known = { file: frame.name, names: frame.optionalLabels(own).names };
  const { indices } = joinIdentifiers({ file: sample.name, names }, known, warn);
  return codes.map((code) => indices[code] ?? -1);
}

/** Whether a text is a name whose accents were lost or misread, as in "Do?a" for "Doña". */
function isGarbled(text: string, name = ""): boolean {
  const [ours, theirs] = [text, name].map((own) => own.replace(/[\P{ASCII}?]/gu, "").trim());
  const bare = name.normalize("NFD").replace(/\p{M}/gu, "");
  return /\P{ASCII}/u.test(name) && (ours === theirs || text === bare);
}

/** Refuses a row whose place or `labels` are not those of its feature in the frame. */
export function checkColumns(
  sample: Table,
  features: Int32Array,
  frame: Table,
  warn: Warn,
  labels = ["area", "stratum"],
): void {
  const refuse = (row: number, column: string, value: (feature: number) => string): void => {
    if (row >= 0)
      throw sample.error(
        row,
        column,
        `differs from ${value(features[row])}, which is given for that segment in ${frame.name}. ${sameFrame}`,
      );
  };
  const inBoth = (column: string): boolean => sample.has(column) && frame.has(column);
  for (const [column, most] of Object.entries(slack).filter(([name]) => inBoth(name))) {
    const [given, known] = [sample.optionalNumbers(column), frame.numbers(column)];
    const row = given.findIndex((value, i) => Math.abs(value - known[features[i]]) > most);
    refuse(row, column, (feature) => formatNumber(known[feature], 6));
  }
  for (const column of labels.filter(inBoth)) {
    const { names, codes } = frame.optionalLabels(column);
    const written = sample.texts(column);
    const row = codesIn(sample, column, frame, column, warn).findIndex(
      (code, i) =>
        code !== codes[features[i]] && !(code < 0 && isGarbled(written[i], names[codes[features[i]]])),
    );
    refuse(row, column, (feature) => (codes[feature] < 0 ? "an empty cell" : quote(names[codes[feature]])));
  }
}

/** Whether a sheet's weight is the exact one, which a spreadsheet may have rounded to one decimal. */
export function fitsWeight(exact: number, given: number): boolean {
  return Math.abs(exact - given) <= (Number.isInteger(10 * given) ? 0.0501 : 0.0051);
}

/** Whether it is the exact one rounded to a whole number. One that is exact for another count shows lost rows instead. */
export function fitsWholeWeight(size: number, count: number, given: number): boolean {
  return Number.isInteger(given) && Math.abs(size / count - given) <= 0.5 && size % given !== 0;
}
