import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { countOf } from "@areaframe/base";
import { saveTemplates } from "@areaframe/runner";
import type { Command } from "commander";

export function addExamplesCommand(program: Command): void {
  program
    .command("examples")
    .summary("copy the example files into ./examples")
    .description(
      "Copies the small, simulated files that --help and the manual use into the folder examples, here. A file that you have changed is never replaced.",
    )
    .action(() => {
      const source = fileURLToPath(new URL("../examples", import.meta.url));
      const files = readdirSync(source, { recursive: true, encoding: "utf8" })
        .filter((name) => statSync(join(source, name)).isFile())
        .map((name) => ({ name, bytes: readFileSync(join(source, name)) }));
      saveTemplates("examples", files);
      console.log(
        `Copied ${countOf(files.length, "file")} into examples. Each command's --help ends with a use of them.`,
      );
    });
}
