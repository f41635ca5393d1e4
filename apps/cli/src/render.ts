import { commandOf, declarationOf, findJob, type Run, resultLayer } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";
import type { ResultLayer } from "@areaframe/tables/write";

type Options = Record<string, unknown>;

/**
 * Text, or bytes in pieces (of text, whole lines), which are made as they are taken, and can be taken again.
 * A piece holds only until the next is taken.
 */
export type Rendering = string | Iterable<Uint8Array>;

/** `options` are those that the job ran with, from which its polygons can be read again. */
type Renderer = (run: Run, options: Options) => Promise<Rendering>;

function layerOf({ result, shapes }: Run, options: Options): Promise<ResultLayer> {
  return resultLayer(findJob(result.job), result, options, { open: openFile }, shapes);
}

const pieceLength = 2 ** 15;

/** A layer's text is never held whole, as that of a large frame takes several times the memory of its rows. */
function inPieces(linesOf: (layer: ResultLayer) => Iterable<string>, layer: ResultLayer): Rendering {
  return {
    *[Symbol.iterator]() {
      let text = "";
      for (const line of linesOf(layer)) {
        text += `${line}\n`;
        if (text.length < pieceLength) continue;
        yield Buffer.from(text);
        text = "";
      }
      yield Buffer.from(text);
    },
  };
}

async function csv({ result, batches }: Run): Promise<Rendering> {
  const { batchesToCsv, resultToCsv } = await import("@areaframe/tables/write");
  return batches
    ? { [Symbol.iterator]: () => batchesToCsv(batches.batches()) }
    : resultToCsv(result, declarationOf(result).rows);
}

export const renderers = {
  table: async ({ result }) => (await import("@areaframe/report/text")).resultToText(result),
  csv,
  json: async ({ result }) => (await import("@areaframe/tables/write")).resultToJson(result),
  html: async ({ result }) =>
    (await import("@areaframe/report/html")).resultToHtml(result, { command: commandOf(result) }),
  xlsx: async ({ result }) => [
    await (await import("@areaframe/report/workbook")).resultToXlsx(result, declarationOf(result), {
      command: commandOf(result),
    }),
  ],
  geojson: async (run, options) =>
    inPieces((await import("@areaframe/tables/write")).geoJsonLines, await layerOf(run, options)),
  kml: async (run, options) =>
    inPieces((await import("@areaframe/tables/write")).kmlLines, await layerOf(run, options)),
} satisfies Record<string, Renderer>;
