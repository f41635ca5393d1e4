/** Which columns of a table are coordinates, and what they hold. */
import { AreaframeError, spacedName } from "@areaframe/base";
import type { Table } from "@areaframe/tables";

export type Pair = [east: string, north: string];

/** The words for each axis, the likeliest first. */
const axisWords = [
  [/^(lon|long|longitude|longitud|lng)$/, /^(lat|latitude|latitud)$/],
  [/^(x|xcoord|coordx|east|easting)$/, /^(y|ycoord|coordy|north|northing)$/],
];

/** "GPS_Lat2" as gps, lat and 2. */
export function wordsOf(name: string): string[] {
  return (
    spacedName(name)
      .toLowerCase()
      .match(/\p{L}+|\d+/gu) ?? []
  );
}

/** Pairs whose names differ only in the axis, as GPS_LONG and GPS_LAT do. Those with no other word come first. */
export function coordinatePairs({ columnNames }: Table): Pair[] {
  return axisWords.flatMap((axes) => {
    const [easts, norths] = axes.map((axis) =>
      columnNames
        .filter((name) => wordsOf(name).some((word) => axis.test(word)))
        .map((name) => ({
          name,
          rest: wordsOf(name)
            .filter((word) => !axis.test(word))
            .join(),
        })),
    );
    if (axes === axisWords[0] && easts.length === 1 && norths.length === 1)
      return [[easts[0].name, norths[0].name] as Pair];
    return easts
      .toSorted((a, b) => Number(a.rest !== "") - Number(b.rest !== ""))
      .flatMap(({ name, rest }) =>
        norths
          .filter((north) => north.rest === rest)
          .slice(0, 1)
          .map((north): Pair => [name, north.name]),
      );
  });
}

const part = String.raw`(\d+(?:[.,]\d+)?)`;
const sexagesimal = new RegExp(
  String.raw`^([NSEW+\-−]?)\s*${part}(?:\s*[°º˚d:\s]\s*(?:${part}(?:\s*['′’´m:\s]\s*(?:${part}\s*(?:["″”]|''|′′|’’|(?<=m[\d.,\s]+)s)?)?)?)?)?\s*([NSEW]?)$`,
  "i",
);

/** Degrees as people write them: 99°26'W, W 99 26 30.5, 99.44W. It is NaN for any other text. */
function degreesIn(text: string): number {
  const [, before, ...rest] = sexagesimal.exec(text) ?? [];
  const after = rest.pop();
  const [degrees, minutes = 0, seconds = 0] = rest
    .filter(Boolean)
    .map((written) => Number(written.replace(",", ".")));
  if (before === undefined || (before && after) || minutes > 60 || seconds > 60) return Number.NaN;
  if ((minutes && degrees % 1) || (seconds && minutes % 1)) return Number.NaN;
  return (/[SW\-−]/i.test(before + after) ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** A column of numbers, or of degrees and minutes. A blank is NaN if it `mayLack` values, and otherwise an error. */
export function readCoordinate(table: Table, column: string, mayLack = false): Float64Array {
  const texts = table.texts(column);
  if (!texts.some((text) => /[°º˚'′:NSEW]|\d \d\d?\b/i.test(text) && !Number.isNaN(degreesIn(text))))
    return mayLack ? table.optionalNumbers(column) : table.numbers(column);
  const { codes } = mayLack ? table.optionalLabels(column) : table.labels(column);
  return Float64Array.from(texts, (text, row) => {
    const degrees = codes[row] < 0 ? Number.NaN : degreesIn(text);
    if (codes[row] < 0 || !Number.isNaN(degrees)) return degrees;
    throw table.error(row, column, `is no coordinate. Write it as -99.44, 99.44W or 99°26'24"W.`);
  });
}

/** As `readCoordinate`, for a pair that the job may not use. It is undefined if they hold anything else. */
export function peekCoordinates(table: Table, pair: Pair): Float64Array[] | undefined {
  try {
    const values = pair.map((column) => readCoordinate(table.quiet(), column, true));
    return values.every((axis) => axis.some(Number.isFinite)) ? values : undefined;
  } catch (error) {
    if (error instanceof AreaframeError) return undefined;
    throw error;
  }
}

/** What devices and forms write where they have no fix: 0, 0, or one mark such as −9999 for both. */
export function isPlaceholder(x: number, y: number): boolean {
  return x === y && /^(0|-1|-?99+)$/.test(String(x));
}

const isMultiple = (value: number, step: number): boolean =>
  Math.abs(value / step - Math.round(value / step)) < 1e-3;

/** The unit to which a place seems to have been rounded: a decimal, or in degrees a minute or a second. It may be 0. */
export function stepOf(x: number, y: number, isGeographic: boolean): number {
  const steps = isGeographic ? [0.1, 1 / 60, 0.01, 1e-3, 1 / 3600, 1e-4, 1e-5, 1e-6] : [1, 0.1, 0.01];
  return steps.find((step) => isMultiple(x, step) && isMultiple(y, step)) ?? 0;
}
