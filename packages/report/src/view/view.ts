/** A result arranged for people: what the text table, the report and the dashboard all show. */

export interface Column {
  title: string;
  align: "left" | "right";
  /** Where room is short, the column with the highest number goes first. Without one, it always stays. */
  expendable?: number;
}

export interface Cell {
  /** Rounded for reading. It may hold a user's text as it came: each renderer makes that safe. */
  text: string;
  /** What to sort by. */
  value: string | number | null;
}

export interface ViewRow {
  cells: Cell[];
  flags: string[];
  /** A row to set apart: the whole region, a district, or the recommended estimator. */
  emphasis?: "total" | "subtotal" | "recommended";
  /** The result's row that this one shows, where there is one. */
  source?: Record<string, unknown>;
}

/** Whether a row adds up others: a district's, or the whole region's. */
export function isSum({ emphasis }: ViewRow): boolean {
  return emphasis === "total" || emphasis === "subtotal";
}

export interface ViewTable {
  title: string;
  columns: Column[];
  rows: ViewRow[];
  note?: string;
  /** Whether each row's `source` is an estimate with an interval. */
  hasIntervals?: boolean;
  /** Set where the table is the result's own rows, with every column. */
  isWhole?: boolean;
  /** Shown with the first table where there is room for the answer alone. */
  isAnswer?: boolean;
  /** Left out of the text on a terminal, where it would bury the answer. */
  isDetail?: boolean;
  /** Set on a detail that is left out only for its width, which the text then says. */
  isTooWide?: boolean;
}

/** The estimators whose rows these tables show. */
export function estimatorsIn(tables: readonly ViewTable[]): Set<unknown> {
  return new Set(tables.flatMap(({ rows }) => rows.flatMap(({ source }) => source?.estimator ?? [])));
}

/** A column with the way to fill it from an item. */
export interface ColumnOf<Item> extends Column {
  cell(item: Item): Cell;
}

export function labelColumn<Item>(
  title: string,
  get: (item: Item) => string,
  expendable?: number,
): ColumnOf<Item> {
  return { title, align: "left", expendable, cell: (item) => ({ text: get(item), value: get(item) }) };
}

export function numberColumn<Item>(
  title: string,
  get: (item: Item) => number | null | undefined,
  format: (value: number | null, item: Item) => string,
  expendable?: number,
): ColumnOf<Item> {
  const cell = (item: Item): Cell => {
    const value = get(item) ?? null;
    return { text: format(value, item), value };
  };
  return { title, align: "right", expendable, cell };
}

/** A table with a row for each item. Columns given as `false` are left out. */
export function tableOf<Item>(
  title: string,
  items: readonly Item[],
  wanted: (ColumnOf<Item> | false)[],
  describe: (item: Item) => Partial<ViewRow> = () => ({}),
): ViewTable {
  const columns = wanted.filter((column) => column !== false);
  return {
    title,
    columns: columns.map(({ title, align, expendable }) => ({ title, align, expendable })),
    rows: items.map((item) => ({
      flags: [],
      ...describe(item),
      cells: columns.map(({ cell }) => cell(item)),
    })),
  };
}
