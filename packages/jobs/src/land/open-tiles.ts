import { isAddress, type Source, type Warn } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import type { LandMap } from "./map.ts";
import { warnOfServers } from "./servers.ts";

type Bare = Omit<LandMap, "legend">;

/** The map with those files of its VRTs opened that some boxes of its pixels meet. No other can be read. */
export async function withTilesOpen(
  context: JobContext,
  map: Bare,
  boxes: () => ArrayLike<number>,
  warn: Warn,
): Promise<Bare> {
  const stored = map.derived?.layers.map((layer) => layer.map) ?? [map];
  if (!stored.some(({ tiles }) => tiles.some(({ band }) => band.stack))) return map;
  const { openTilesUnder } = await import("@areaframe/geo/derived");
  const opened: Source[] = [];
  const tiles = await openTilesUnder(map.tiles, boxes(), (layer = 0) => ({
    warn,
    maxUnpackedBytes: context.limits.unpackedBytes,
    async open(paths) {
      await Promise.all(paths.filter(isAddress).map((address) => context.web?.prefetch(address, "parts")));
      const sources = paths.map((path) => context.open(stored[layer].option ?? "raster", path));
      opened.push(...sources);
      return sources;
    },
    onProgress: (done, total) => context.progress({ label: "Opening tiles", done, total, unit: "tiles" }),
  }));
  warnOfServers(context, opened, warn);
  return { ...map, tiles };
}
