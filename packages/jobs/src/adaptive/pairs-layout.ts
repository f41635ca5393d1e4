import { AreaframeError, countOf, listOf, quote, type Warn } from "@areaframe/base";
import { joinIdentifiers, type Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import type { LayoutOptions, PairsLayout } from "./layout.ts";

function pairColumns(pairs: Table, given: string[] | undefined): string[] {
  const usual = ["from", "to"];
  const columns = given ?? (usual.every((name) => pairs.has(name)) ? usual : pairs.columnNames);
  if (columns.length === 2 && columns[0] !== columns[1]) return columns;
  throw usageError(
    "neighborColumns",
    `must name two columns of ${pairs.name}, which has ${countOf(pairs.columnNames.length, "column")} (${listOf(pairs.columnNames)}). ` +
      "List one pair of neighbours in each row.",
  );
}

/** Units with identifiers, and a list of the pairs that are neighbours. A pair holds both ways. */
export function pairsLayout(listed: Table, options: LayoutOptions, warn: Warn): PairsLayout {
  const { id = "id" } = options;
  const columns = pairColumns(listed, options.neighborColumns);
  const pairs = options.dropMissing ? listed.withoutMissing(columns, warn) : listed;
  let names: string[] = [];
  const neighbors: Set<number>[] = [];

  function keysIn(table: Table, column: string): number[] {
    const labels = table.labels(column);
    const from = { file: table.name, names: labels.names };
    const join = joinIdentifiers(from, { file: pairs.name, names }, warn);
    names = join.names;
    const keys = labels.names.map((name, i) =>
      join.indices[i] >= 0 ? join.indices[i] : names.push(name) - 1,
    );
    return Array.from(labels.codes, (code) => keys[code]);
  }

  const [firsts, seconds] = columns.map((column) => keysIn(pairs, column));
  for (const _ of names) neighbors.push(new Set());
  firsts.forEach((first, row) => {
    if (first === seconds[row]) return;
    neighbors[first].add(seconds[row]);
    neighbors[seconds[row]].add(first);
  });
  return {
    file: pairs.name,
    columns: [id],
    unitCount: () => names.length,
    keysOf(table) {
      const keys = keysIn(table, id);
      const header = columns.find((column) => names.includes(column));
      if (header === undefined) return keys;
      const message = `${pairs.name} starts with the unit ${quote(header)}, not a header. Add a first line such as from,to.`;
      throw new AreaframeError("input", message, { file: pairs.name, value: header });
    },
    neighborsOf: (key) => [...(neighbors[key] ?? [])],
    placeOf: (key) => ({ row: null, col: null, id: names[key] }),
    cellsOf: (key) => [names[key]],
    nameOf: (key) => quote(names[key]),
  };
}
