import { AreaframeError, type InputFile, memorySource, type Source } from "@areaframe/base";
import { type Field, isInput } from "@areaframe/jobs";
import { openFile } from "@areaframe/runner";

async function readStandardInput(): Promise<InputFile> {
  const { buffer } = await import("node:stream/consumers");
  return { name: "standard input", bytes: await buffer(process.stdin) };
}

/** Opens a path, or standard input for "-". */
export async function openInput(path: string): Promise<Source> {
  return path === "-" ? memorySource(await readStandardInput()) : openFile(path);
}

/** Puts the bytes of standard input in the place of the input given as "-". */
export async function withStandardInput(
  fields: Field[],
  options: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  const [first, second] = fields.filter((field) => isInput(field) && String(options[field.name]) === "-");
  if (second) throw new AreaframeError("usage", 'Only one input can be "-". Give the other as a file.');
  return first ? { ...options, [first.name]: await readStandardInput() } : options;
}
