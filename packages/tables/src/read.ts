import type { Source, Warn } from "@areaframe/base";
import { parse } from "csv-parse/sync";
import { type Cell, Table } from "./table.ts";

export interface ReadOptions {
  warn: Warn;
  sheet?: string;
  encoding?: string;
  decimal?: "point" | "comma";
  /** The most rows to accept, if fewer than the stated limit. */
  maxRows?: number;
  /** The most bytes that a compressed file may unpack to, if fewer than the stated limit. */
  maxUnpackedBytes?: number;
}

export async function readTable(source: Source, _options: ReadOptions): Promise<Table> {
  const text = new TextDecoder().decode(source.read(0, source.size));
  const [header, ...rows] = parse(text, { trim: true, skip_empty_lines: true }) as string[][];
  const columns = header.map((_, i) => rows.map((row) => row[i]));
  return new Table(
    source.name,
    header,
    columns,
    rows.map((_, i) => i + 2),
  );
}

export function tableFromRecords(name: string, records: readonly object[], _options: ReadOptions): Table {
  const names = [...new Set(records.flatMap(Object.keys))];
  const columns = names.map((column) =>
    records.map((record) => (record as Record<string, Cell>)[column] ?? null),
  );
  return new Table(
    name,
    names,
    columns,
    records.map((_, i) => i + 1),
  );
}
