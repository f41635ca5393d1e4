/** A derived map as a GeoTIFF with its classes' names and colours, made from packed tiles that come in any order. */
import { AreaframeError, countOf, printable, type Source, type Spool } from "@areaframe/base";
import { TileKernel, tileSide } from "@areaframe/kernel/overlay";
import { RasterKernel } from "@areaframe/kernel/raster";
import type { RasterMap } from "../raster/index.ts";
import { asText, classFields, tiffHead } from "../raster/tiff-head.ts";
import { placeFields } from "../raster/write-place.ts";
import type { PackedTile } from "./paint-part.ts";

export interface NamedClass {
  name: string;
  /** As "#rrggbb". */
  color: string;
}

const mostTiles = 2 ** 22;
/** The most classes that bytes hold, beside no data and the code that the reader keeps for it. */
const mostByteClasses = 254;

function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function shadesOf({ color }: NamedClass): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}

/** GDAL's attribute table. The numbers are its GDALRATFieldType and GDALRATFieldUsage. */
function attributeTable(classes: readonly NamedClass[]): string {
  const fields = [
    ["Value", 0, 5],
    ["Class", 2, 2],
    ["Red", 0, 6],
    ["Green", 0, 7],
    ["Blue", 0, 8],
  ].map(
    ([name, type, usage], i) =>
      `<FieldDefn index="${i}"><Name>${name}</Name><Type>${type}</Type><Usage>${usage}</Usage></FieldDefn>`,
  );
  const rows = classes.map((own, i) => {
    const cells = [i + 1, escaped(own.name), ...shadesOf(own)];
    return `<Row index="${i}">${cells.map((cell) => `<F>${cell}</F>`).join("")}</Row>`;
  });
  return [
    '<GDALRasterAttributeTable tableType="thematic">',
    ...fields,
    ...rows,
    "</GDALRasterAttributeTable>",
  ].join("\n");
}

/** The text of the .aux.xml file, which is the only place where GDAL before 3.12 looks for names. */
export function auxiliaryText(classes: readonly NamedClass[]): string {
  const names = ["", ...classes.map(({ name }) => name)].map(
    (name) => `<Category>${escaped(name)}</Category>`,
  );
  const band = ["<CategoryNames>", ...names, "</CategoryNames>", attributeTable(classes)];
  return ["<PAMDataset>", '<PAMRasterBand band="1">', ...band, "</PAMRasterBand>", "</PAMDataset>", ""].join(
    "\n",
  );
}

export class ClassFile {
  private readonly map: RasterMap;
  private readonly spool: Spool;
  private readonly starts: Float64Array;
  private readonly sizes: Uint32Array;
  private end = 0;

  constructor(map: RasterMap, spool: Spool) {
    const { width, height } = map;
    const count = Math.ceil(width / tileSide) * Math.ceil(height / tileSide);
    if (count > mostTiles) {
      const message = `A GeoTIFF of ${width} × ${height} pixels has ${countOf(count, "tile")}, and the limit is ${countOf(mostTiles, "tile")}. Save distant parts of the map by themselves.`;
      throw new AreaframeError("limit", message, { option: "out" });
    }
    this.map = map;
    this.spool = spool;
    this.starts = new Float64Array(count);
    this.sizes = new Uint32Array(count);
  }

  add({ index, bytes }: PackedTile): void {
    this.spool.write(bytes);
    this.starts[index] = this.end;
    this.sizes[index] = bytes.length;
    this.end += bytes.length;
  }

  /** The file's bytes, with no data in the tiles that never came. `source` is a GeoTIFF of the layer that gave the grid. */
  async finish(classes: readonly NamedClass[], source?: Source): Promise<Iterable<Uint8Array>> {
    const { map, spool, starts, sizes } = this;
    const bits = classes.length > mostByteClasses ? 16 : 8;
    const shades = classes.map(shadesOf);
    const table = `<Item name="DEFAULT_RASTER_ATTRIBUTE_TABLE" sample="0" role="rat">${attributeTable(classes)}</Item>`;
    const fields = {
      ...classFields({ ...map, bits, tileSide }, 0, (value) => shades[value - 1]),
      ...(await placeFields(map, source)),
      GdalMetadata: asText(`<GDALMetadata>${table}</GDALMetadata>`),
    };
    const blank = new TileKernel(new RasterKernel()).blank(bits / 8);
    for (const [index, size] of sizes.entries()) if (size === 0) this.add({ index, bytes: blank });
    const head = tiffHead(fields, starts, sizes);
    return {
      *[Symbol.iterator]() {
        yield head;
        yield* spool.pieces();
      },
    };
  }
}
