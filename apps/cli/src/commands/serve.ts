import { localDefaults, readServeSettings, serveSettings, variableOf } from "@areaframe/api/node/settings";
import { flagOf } from "@areaframe/base";
import type { Command } from "commander";
import { onStopSignal } from "./worker.ts";

async function serve(flags: Record<string, string>): Promise<void> {
  const settings = readServeSettings(process.env, flags);
  const signalled = new Promise(onStopSignal);
  const { startServer } = await import("@areaframe/api/node");
  const server = await startServer(settings);
  if (server.isPublic && settings.token === undefined) {
    console.error(`warning: Anyone who can reach this machine can run jobs. Set ${variableOf("token")}.`);
  }
  const audience = settings.isLocal ? ", for this machine alone" : "";
  console.error(`Listening on ${server.url}${audience}. Open it in a browser, or press Ctrl-C to stop.`);
  await signalled;
  console.error("Finishing the requests in hand. Signal again to drop them.");
  await server.close();
  console.error("Stopped.");
}

export function addServeCommand(program: Command): void {
  const command = program
    .command("serve")
    .summary("offer every job over HTTP, and in a browser")
    .description(
      `Serve the HTTP API, its OpenAPI document, and a page that runs jobs on uploaded files. On loopback, with neither --allowed-hosts nor --cors-origins, the limits have their local defaults, which leave room for a real map. Each option may also be set in the environment: --max-rows as ${variableOf("maxRows")}. Give the token that way, since other users of a machine can read a command line.`,
    )
    .action(serve);
  for (const [name, setting] of Object.entries(serveSettings)) {
    const local = localDefaults[name as keyof typeof localDefaults];
    const usual = `${setting.default ?? ""}${local ? `; local: ${local}` : ""}`;
    const description = usual ? `${setting.description} (default: ${usual})` : setting.description;
    const join = (value: string, earlier?: string): string =>
      setting.repeats && earlier !== undefined ? `${earlier},${value}` : value;
    command.option(`${flagOf(name)} <${setting.placeholder}>`, description, join);
  }
}
