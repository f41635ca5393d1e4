import { AreaframeError, quote } from "@areaframe/base";

const longestIdInBytes = 120;
const plainName = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._ -]*(?<![. ])$/u;
const windowsDevice = /^(con|prn|aux|nul|com\p{N}|lpt\p{N}) *(\.|$)/iu;

/** Whether the text can name a file on any disk, and nothing outside its folder. */
export function isJobId(id: unknown): id is string {
  if (typeof id !== "string") return false;
  return plainName.test(id) && !windowsDevice.test(id) && Buffer.byteLength(id) <= longestIdInBytes;
}

export function parseJobId(given: unknown): string {
  const id = typeof given === "string" || typeof given === "number" ? String(given).normalize() : undefined;
  if (isJobId(id)) return id;
  const remedy = windowsDevice.test(id ?? "")
    ? "Windows keeps that name for a device. Choose another."
    : `Give up to ${longestIdInBytes} letters, digits, spaces, ".", "_" and "-", starting with a letter or digit and not ending with a dot or space.`;
  const message = `The id ${quote(id ?? JSON.stringify(given))} cannot name a result file. ${remedy}`;
  throw new AreaframeError("usage", message, { option: "id" });
}

/** The same for ids that a disk blind to letter case would take for one file. */
export function foldCase(id: string): string {
  return id.toLowerCase().toUpperCase().normalize();
}
