import { AreaframeError, isAddress, memorySource, type Source } from "@areaframe/base";
import { type Field, isInput } from "@areaframe/jobs";
import { fetchFile, openFile, readStandardInput } from "@areaframe/runner";

/** Opens a path or an address, or standard input for "-". */
export async function openInput(path: string): Promise<Source> {
  if (isAddress(path)) return fetchFile(path);
  return path === "-" ? memorySource(await readStandardInput()) : openFile(path);
}

/** Puts the bytes of standard input in the place of the input given as "-". */
export async function withStandardInput(
  fields: Field[],
  options: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  const among = fields.find(
    (field) =>
      isInput(field) && String(options[field.name]) !== "-" && [options[field.name]].flat().includes("-"),
  );
  if (among)
    throw new AreaframeError("usage", '"-" cannot be one of several files. Save it as a file.', {
      option: among.name,
    });
  const [first, second] = fields.filter((field) => isInput(field) && String(options[field.name]) === "-");
  if (second) throw new AreaframeError("usage", 'Only one input can be "-". Give the other as a file.');
  return first ? { ...options, [first.name]: await readStandardInput() } : options;
}
