/** A result's inputs that lie at addresses. It holds no signature, so `--files` may lend one. */
import {
  AreaframeError,
  addressesLike,
  countOf,
  type InputRecord,
  isAddress,
  marksText,
  type RemoteReference,
  shownAddress,
} from "@areaframe/base";
import { addressesIn } from "../framework/addresses.ts";
import type { JobContext } from "../framework/context.ts";
import { sha256, versionOf } from "../framework/digest.ts";
import type { VerifyRow } from "./results.ts";

type Marks = Pick<InputRecord, "sha256" | "etag" | "lastModified">;

/** Compares by the ETag or date, for which one byte is fetched. Without either, a file that came whole has its digest. */
export async function checkAddress(input: InputRecord, context: JobContext): Promise<VerifyRow> {
  const { name, etag, lastModified } = input;
  const isDigested = !etag && !lastModified && input.sha256 !== undefined;
  const describe = (size: number, marks: Marks): string => `${countOf(size, "byte")}, ${marksText(marks)}`;
  const saved = describe(input.size, isDigested ? input : { etag, lastModified });
  let now: string | null = null;
  for (const address of addressesLike(name, addressesIn(context.option("files")))) {
    try {
      const source = await context.openAhead("result", address, isDigested ? "whole" : "version");
      const marks = isDigested
        ? { sha256: await sha256(source.read(0, source.size)) }
        : versionOf(source.reference as RemoteReference);
      now = describe(source.size, marks);
      return { kind: "input", name, status: now === saved ? "same" : "differs", saved, now };
    } catch (error) {
      if (!(error instanceof AreaframeError) || !["input", "usage"].includes(error.code)) throw error;
      now ??= error.message;
    }
  }
  return { kind: "input", name, status: "missing", saved, now };
}

/** Recorded options, with each address that `--files` gives signed in the place of its bare form. */
export function signedAgain(options: Record<string, unknown>, context: JobContext): Record<string, unknown> {
  const given = addressesIn(context.option("files"));
  const signed = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(signed);
    if (typeof value !== "string") return value;
    return value.replace(
      /https?:\/\/[^#]*/i,
      (bare) => given.find((own) => shownAddress(own) === bare) ?? bare,
    );
  };
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, signed(value)]));
}

/** A context in which `--files` holds no address, if it holds anything else. */
export function withLocalFiles(context: JobContext): JobContext {
  const files = [context.option("files") ?? []].flat().filter((file) => !isAddress(file));
  return context.with({ files: files.length ? files : undefined });
}
