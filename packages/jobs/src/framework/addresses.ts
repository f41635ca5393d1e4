/** What a job does with the addresses among its inputs. */
import {
  AreaframeError,
  addressBeside,
  fileNameOf,
  isAddress,
  shownAddress,
  withoutSecrets,
} from "@areaframe/base";
import { type Extent, Web } from "@areaframe/base/remote";
import type { Host } from "./host.ts";

/** The remote files of one job, if its host reaches any. */
export function webOf({ network, limits, signal, onProgress }: Host): Web | undefined {
  return (
    network &&
    new Web(network, {
      limits,
      signal,
      onBytes: (name, done, total) => onProgress?.({ label: `Fetching ${name}`, done, total, unit: "bytes" }),
    })
  );
}

/** The sidecars that readers always ask for. Any other is fetched when it is asked for, which takes longer. */
function usualSidecars(name: string, extent: Extent): string[] {
  const stem = name.replace(/\.[^.]*$/, "");
  if (extent === "parts") return [`${name}.aux.xml`, `${name}.msk`, `${name}.vat.dbf`, `${stem}.vat.dbf`];
  if (/\.(shp|dbf)$/i.test(name)) return ["shx", "dbf", "prj", "cpg"].map((ending) => `${stem}.${ending}`);
  return /\.gpkg$/i.test(name) ? [`${name}-wal`, `${name}-journal`] : [];
}

/** How much of a map is fetched when it is opened. */
export function extentOfMap(address: string): Extent {
  return /\.vrt$/i.test(shownAddress(address)) ? "whole" : "parts";
}

/** Opens a file and its usual sidecars side by side. Their failures are kept for whoever reads them. */
export async function prefetch(web: Web, address: string, extent: Extent): Promise<void> {
  const main = web.prefetch(address, extent);
  const sidecars = usualSidecars(fileNameOf(new URL(address).pathname), extent);
  await Promise.all([main, ...sidecars.map((name) => web.prefetch(addressBeside(address, name), extent))]);
}

/** A value for a result to record, with each address in it as it may be shown. */
export function shownValue(value: unknown): unknown {
  if (typeof value === "string") return shownAddress(value);
  return Array.isArray(value) ? value.map(shownValue) : value;
}

/** An error may repeat an option as it was given. */
export function shownError<Thrown>(error: Thrown): Thrown {
  if (!(error instanceof AreaframeError)) return error;
  error.message = withoutSecrets(error.message);
  for (const key of ["file", "value"] as const)
    if (error.place[key] !== undefined) error.place[key] = shownAddress(error.place[key]);
  return error;
}

export function addressesIn(value: unknown): string[] {
  return (Array.isArray(value) ? value : [value]).filter(isAddress);
}
