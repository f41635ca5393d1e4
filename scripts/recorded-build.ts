/** esbuild, with a record of the files that it put in the bundles, from which the notices are written. */
import * as esbuild from "esbuild";

export const bundledFiles = new Set<string>();

/** Returns the outputs' texts if `write` is false. */
export async function build(options: esbuild.BuildOptions): Promise<string[]> {
  const { metafile, outputFiles = [] } = await esbuild.build({
    logLevel: "warning",
    ...options,
    metafile: true,
  });
  for (const { inputs } of Object.values(metafile.outputs))
    for (const [file, { bytesInOutput }] of Object.entries(inputs)) if (bytesInOutput) bundledFiles.add(file);
  return outputFiles.map(({ text }) => text);
}
