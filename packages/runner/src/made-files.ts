/** The files that jobs make beside their results, such as a GeoTIFF: where they wait, and what is saved with them. */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";
import { AreaframeError, type MadeFile, quote, type Source, type Spool } from "@areaframe/base";
import type { Host } from "@areaframe/jobs/framework/host";
import { fileError, isSameFile, openFile } from "./files.ts";
import { type FileToSave, removeFile } from "./saving.ts";

/** A spool goes to the disk whenever it holds this many bytes. */
const bytesHeld = 2 ** 20;
const largestSidecar = 2 ** 26;
const closing = new FinalizationRegistry<number>((descriptor) => fs.close(descriptor, () => {}));

/** A spool beside the file that it will become. Its own file has no name, so nothing is left however the process ends. */
export function diskSpool(destination = join(tmpdir(), "areaframe")): Spool {
  const held: Uint8Array[] = [];
  let [heldSize, size] = [0, 0];
  let descriptor: number | undefined;
  const spill = (): void => {
    if (descriptor === undefined) {
      const path = join(dirname(destination), `.${crypto.randomUUID()}.partial`);
      descriptor = fs.openSync(path, "wx+", 0o600);
      closing.register(held, descriptor);
      fs.rmSync(path);
    }
    for (const bytes of held.splice(0)) fs.writeFileSync(descriptor, bytes);
    size += heldSize;
    heldSize = 0;
  };
  return {
    write(bytes) {
      held.push(bytes);
      heldSize += bytes.length;
      try {
        if (heldSize >= bytesHeld) spill();
      } catch (cause) {
        throw fileError("write", destination, cause);
      }
    },
    *pieces() {
      const piece = new Uint8Array(bytesHeld);
      for (let at = 0, length = 0; at < size; at += length) {
        length = fs.readSync(descriptor as number, piece, 0, bytesHeld, at);
        if (length === 0) throw fileError("write", destination, new Error("its working copy was cut short"));
        yield piece.subarray(0, length);
      }
      yield* held;
    },
  };
}

export function formatOfPath(path: string): string {
  return extname(path)
    .slice(1)
    .toLowerCase()
    .replace(/^tiff$/, "tif");
}

export function refuseInputs(paths: readonly string[], input: string): void {
  const file = paths.find((path) => isSameFile(path, input));
  if (file === undefined) return;
  const message = `Cannot save as ${quote(file)}. It is one of this job's inputs, and would be lost. Choose another name.`;
  throw new AreaframeError("usage", message, { option: "out", file });
}

function isDevice(path: string): boolean {
  return fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

/**
 * The host for a job whose own files will be saved at these paths. Only as the job opens them is it known which files
 * its wildcards and mosaics stand for, so that is when one that would be lost is refused.
 */
export function savingAt(paths: readonly string[], host: Host): Host {
  const { open } = host;
  if (paths.length === 0 || !open) return host;
  const guarded = (source: Source): Source => {
    if ("path" in source.reference) refuseInputs(paths, source.reference.path);
    return source;
  };
  return {
    ...host,
    formats: paths.map(formatOfPath),
    spool: () => diskSpool(isDevice(paths[0]) ? undefined : paths[0]),
    open: (name) => guarded(open(name)),
  };
}

function sidecarTexts(contents: FileToSave["contents"]): [ending: string, xml: string | null][] {
  return Object.entries((contents as MadeFile).sidecars ?? {});
}

/** The sidecars of a made file. Nobody named them, so each ends with its digest, by which a later run knows it for ours. */
export async function sidecarsOf(path: string, contents: FileToSave["contents"]): Promise<FileToSave[]> {
  const texts = sidecarTexts(contents);
  if (texts.length === 0 || isDevice(path)) return [];
  const { createHash } = await import("node:crypto");
  const signed = (xml: string): string =>
    `${xml}<!-- areaframe ${createHash("sha256").update(xml).digest("hex")} -->\n`;
  return texts.flatMap(([ending, xml]) => {
    const isOurs = (): boolean => {
      const text = new TextDecoder().decode(openFile(path + ending).read(0, largestSidecar));
      return text === signed(text.slice(0, -signed("").length));
    };
    return xml === null ? [] : { path: path + ending, contents: signed(xml), leave: { isOurs } };
  });
}

/** Moves away the sidecars of the file that a made one has replaced, and returns their new names. */
export function removeStale(path: string, contents: FileToSave["contents"]): string[] {
  return sidecarTexts(contents).flatMap(([ending, xml]) => (xml === null && removeFile(path + ending)) || []);
}
