import { fstatSync, writeFileSync } from "node:fs";
import { printable, type Warning, warningText } from "@areaframe/base";
import { fileError } from "@areaframe/runner";

/** Whether the error only says that a reader, such as `head`, has had enough. */
export function isClosedPipe(error: unknown): boolean {
  return ["EPIPE", "ERR_STREAM_DESTROYED"].includes((error as NodeJS.ErrnoException).code ?? "");
}

/**
 * Writes to standard output, and returns whether anything is still reading.
 * Machine formats keep labels as they came, so on a terminal their control characters are spelt out.
 */
export async function print(text: string | Uint8Array): Promise<boolean> {
  const { stdout } = process;
  try {
    // Node's own stream says nothing when a disk takes only part of a write.
    if (fstatSync(1).isFile()) writeFileSync(1, text);
    else {
      const shown = stdout.isTTY
        ? Buffer.from(text).toString().split(/\r?\n/).map(printable).join("\n")
        : text;
      await new Promise((resolve, reject) =>
        stdout.write(shown, (error) => (error ? reject(error) : resolve(true))),
      );
    }
    return true;
  } catch (cause) {
    if (isClosedPipe(cause)) return false;
    throw fileError("write", "standard output", cause);
  }
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const warning of warnings) console.error(`warning: ${printable(warningText(warning))}`);
}
