import { inputError, quote, type Source } from "@areaframe/base";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import { type Contents, cellOf, nestedProblem, type RawCell, type Unusable } from "../cells.ts";
import { checkColumnCount, checkRowCount, decoding, type ReadOptions, unpackingBudget } from "../options.ts";
import { decimalCell } from "./decimal.ts";
import { codecs, readChunk } from "./pages.ts";
import { checkStructure, readerOf } from "./thrift.ts";

type Metadata = ReturnType<typeof parquetMetadata>;
type Schema = ReturnType<typeof parquetSchema>;
type Spend = (bytes: number) => void;

const nested: Unusable = { problem: nestedProblem, text: null };
const binary: Unusable = {
  problem: "is a geometry or other binary value. Choose a column of numbers or text.",
  text: null,
};

/** What a value takes in memory, however well it was packed. */
const bytesPerValue = 8;

function readMetadata(source: Source, spend: Spend): Metadata {
  const tail = source.read(source.size - 8, 8);
  const length = new DataView(tail.buffer, tail.byteOffset, 8).getUint32(0, true) + 8;
  if (String.fromCharCode(...tail.subarray(4)) !== "PAR1" || length > source.size)
    throw new Error("No footer");
  spend(length);
  const footer = new Uint8Array(source.read(source.size - length, length));
  checkStructure(readerOf(footer));
  const metadata = parquetMetadata(footer.buffer);
  const counts = metadata.row_groups.map(({ num_rows }) => Number(num_rows));
  if (
    counts.some((count) => count < 0) ||
    counts.reduce((sum, count) => sum + count, 0) !== Number(metadata.num_rows)
  ) {
    throw new Error("The row groups do not add up");
  }
  return metadata;
}

/** The shortest decimal that a 32-bit float stands for: 0.1, not 0.10000000149. */
function shortestFloat(value: number): number {
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return Number.isInteger(value) ? value : short;
  }
  return value;
}

function readColumn(
  source: Source,
  metadata: Metadata,
  root: Schema,
  field: Schema,
  spend: Spend,
): RawCell[] {
  const { name, logical_type: logical, type } = field.element;
  const element = { ...field.element };
  // hyparquet knows dates only by their older annotation, which writers may leave out.
  if (logical?.type === "DATE") element.converted_type = "DATE";
  // It rounds a decimal twice, so it is asked for the stored integer.
  const isDecimal = logical?.type === "DECIMAL" || element.converted_type === "DECIMAL";
  const scale = (logical?.type === "DECIMAL" ? logical.scale : element.scale) ?? 0;
  if (isDecimal) Object.assign(element, { converted_type: undefined, logical_type: undefined });
  const cells: RawCell[] = [];
  const take = (value: unknown): void => {
    if (isDecimal && value !== null) cells.push(decimalCell(value as Uint8Array | bigint | number, scale));
    else if (value instanceof Uint8Array) cells.push(binary);
    else cells.push(type === "FLOAT" && typeof value === "number" ? shortestFloat(value) : cellOf(value));
  };
  spend(Number(metadata.num_rows) * bytesPerValue);
  for (const group of metadata.row_groups) {
    const chunk = group.columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === name)?.meta_data;
    if (!chunk || chunk.type !== type) throw new Error(`A row group lacks ${name}`);
    const { codec } = chunk;
    if (!codecs.includes(codec)) {
      const message = `${source.name}: column ${quote(name)} is compressed with ${codec}, which is not read. Save it with Snappy, gzip or Zstandard.`;
      throw inputError(source.name, message);
    }
    const [start, size] = [
      chunk.dictionary_page_offset || chunk.data_page_offset,
      chunk.total_compressed_size,
    ].map(Number);
    if (!(start >= 0 && size >= 0 && start + size <= source.size))
      throw new Error("A chunk lies outside the file");
    // A copy, since hyparquet looks past the end of a view, into its buffer.
    const bytes = new Uint8Array(source.read(start, size));
    const decoder = {
      pathInSchema: [name],
      type,
      element,
      schemaPath: [root, field],
      codec,
      parsers: DEFAULT_PARSERS,
      utf8: !isDecimal,
    };
    readChunk(bytes, Number(group.num_rows), decoder, spend, take);
  }
  return cells;
}

function unusableAs({ element, children }: Schema): Unusable | undefined {
  if (children.length || element.repetition_type === "REPEATED") return nested;
  return /^GEO/.test(element.logical_type?.type ?? "") ? binary : undefined;
}

/** Reads a Parquet file's footer now, and each column when it is first used. */
export function readParquet(source: Source, options: ReadOptions): Contents {
  const file = source.name;
  const spend = unpackingBudget(file, options);
  return decoding(file, "Parquet", () => {
    const metadata = readMetadata(source, spend);
    const root = parquetSchema(metadata);
    const fields = root.children;
    const rowCount = Number(metadata.num_rows);
    checkRowCount(file, rowCount, options);
    checkColumnCount(file, fields.length);
    const unusable = fields.map(unusableAs);
    const columns: RawCell[][] = [];
    return {
      file,
      header: fields.map(({ element }) => element.name.trim()),
      rowCount,
      cell(row, column) {
        if (unusable[column]) return unusable[column];
        columns[column] ??= decoding(file, "Parquet", () =>
          readColumn(source, metadata, root, fields[column], spend),
        );
        return columns[column][row];
      },
      rowNumber: (row) => row + 1,
      rowNoun: "row",
    };
  });
}
