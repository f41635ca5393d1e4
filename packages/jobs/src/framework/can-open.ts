import { AreaframeError } from "@areaframe/base";
import type { JobContext } from "./context.ts";

/** Whether there are files at all these paths or wildcards. Those found count as inputs of `option`. */
export async function canOpen(
  context: JobContext,
  option: string,
  paths: readonly string[],
): Promise<boolean> {
  try {
    return (await context.with({ [option]: paths }).tiles(option)).length > 0;
  } catch (error) {
    if (error instanceof AreaframeError) return false;
    throw error;
  }
}
