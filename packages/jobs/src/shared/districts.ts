/** Groups of areas, named by a column of whichever input has it. */
import { AreaframeError, aboutAreas, listOf, quote, type Warn } from "@areaframe/base";
import { joinIdentifiers, type Labels, type Table } from "@areaframe/tables";

/** A table with each row's area, and a column that names the area's district. */
export interface DistrictSource {
  table: Table;
  areas: Labels;
  column: string;
}

/** The district of each of `names`. Every area must have one, and only one. */
export function districtsOf(names: string[], { table, areas, column }: DistrictSource, warn: Warn): Labels {
  const own = table.optionalLabels(column);
  const firstRow = new Int32Array(areas.names.length).fill(-1);
  own.codes.forEach((district, row) => {
    const area = areas.codes[row];
    if (district < 0) throw table.error(row, column, "is a missing value. Give every area a district.");
    if (firstRow[area] < 0) firstRow[area] = row;
    const first = own.codes[firstRow[area]];
    if (first === district) return;
    const where = `${table.rowNoun} ${table.rowNumber(firstRow[area])}`;
    const problem = `puts area ${quote(areas.names[area])} in a second district: ${where} has district ${quote(own.names[first])}. Give each area one.`;
    throw aboutAreas([areas.names[area]], table.error(row, column, problem));
  });
  const indices =
    names === areas.names
      ? Int32Array.from(names.keys())
      : joinIdentifiers({ file: "the frame", names }, { file: table.name, names: areas.names }, warn).indices;
  const lacking = names.filter((_, k) => indices[k] < 0);
  if (lacking.length) {
    const message = `${table.name} gives no district for ${listOf(lacking)}. Add the column ${quote(column)} to the frame, for every area.`;
    throw aboutAreas(
      lacking,
      new AreaframeError("input", message, { file: table.name, column, value: lacking[0] }),
    );
  }
  const found = indices.map((area) => own.codes[firstRow[area]]);
  const places = new Map([...new Set(found)].map((district, place) => [district, place]));
  return {
    names: Array.from(places.keys(), (district) => own.names[district]),
    codes: found.map((district) => places.get(district) as number),
  };
}

/** What a row is about, and its place among the targets of a frame. */
export interface Place {
  target: number;
  area: string | null;
  district?: string | null;
}

/** In the order of a result's rows: the areas, any districts, and last the region. */
export function placesOf(areas: readonly string[], districts?: Labels): Place[] {
  const region = areas.length;
  if (!districts) return [...areas, null].map((area, target) => ({ target, area }));
  return [
    ...areas.map((area, target) => ({ target, area, district: districts.names[districts.codes[target]] })),
    ...districts.names.map((district, d) => ({ target: region + 1 + d, area: null, district })),
    { target: region, area: null, district: null },
  ];
}
