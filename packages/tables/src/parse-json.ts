import { inputError, printable } from "@areaframe/base";

/** Parses JSON that starts at this line of a file, and names the line of a fault where the engine gives it. */
export function parseJson(file: string, text: string, firstLine?: number): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = (cause as Error).message;
    const position = /at position (\d+)/.exec(reason)?.[1];
    const line = firstLine ?? (position ? text.slice(0, Number(position)).split("\n").length : undefined);
    const remedy = /NaN|Infinity/.test(reason)
      ? "Write null for a missing value."
      : "Correct it, or save it again.";
    const fault = printable(
      reason.replace(/ in JSON at position.*| is not valid JSON$/s, "").replace(/\s+/g, " "),
    );
    throw inputError(
      file,
      `${file}${line ? `, line ${line},` : ""} is not valid JSON: ${fault}. ${remedy}`,
      line,
    );
  }
}
