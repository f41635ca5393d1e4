import { constants } from "node:os";
import { printable } from "@areaframe/base";
import { JobPool } from "@areaframe/runner";
import { render } from "ink";
import { App } from "./app.tsx";
import { screenFor } from "./setup/open-path.tsx";
import { FullScreen } from "./terminal.ts";

const stopSignals = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Runs the dashboard until it is left, and then prints the commands that it ran and the files that it saved. */
export async function startDashboard(file?: string): Promise<void> {
  const first = file === undefined ? undefined : await screenFor(file);
  const pool = new JobPool({ threads: 1 });
  const record = new Set<string>();
  const colorDepth = process.env.NO_COLOR ? 1 : process.stdout.getColorDepth();
  const screen = new FullScreen(process.stdout);
  try {
    const app = render(<App {...{ first, pool, colorDepth }} record={(line) => record.add(line)} />, {
      stdout: screen as unknown as NodeJS.WriteStream,
      exitOnCtrlC: false,
      patchConsole: false,
      maxFps: 120,
    });
    const stop = (signal: (typeof stopSignals)[number]): void => {
      process.exitCode = 128 + constants.signals[signal];
      app.unmount();
    };
    for (const signal of stopSignals) process.once(signal, stop);
    // A terminal that has been closed fails to leave raw mode.
    process.stdin.on("error", () => stop("SIGHUP"));
    await app.waitUntilExit();
  } finally {
    screen.restore();
    await pool.close();
  }
  for (const line of record) console.log(printable(line));
}
