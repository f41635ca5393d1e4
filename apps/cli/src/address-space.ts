/**
 * V8 reserves 10 GB of addresses for each WebAssembly instance, to spare itself bounds checks, and so fails under
 * the `ulimit -v` of a cluster. A flag turns that off, but only as Node starts.
 */
import { once } from "node:events";
import { readFileSync } from "node:fs";

const flag = "--disable-wasm-trap-handler";

const hasFlag = process.execArgv.includes(flag) || (process.env.NODE_OPTIONS ?? "").includes(flag);

/** After a restart, a signal to the whole group comes twice within this many milliseconds: once through the parent. */
export const signalEcho = hasFlag ? 250 : 0;

export function needsRestart(): boolean {
  if (process.platform !== "linux" || hasFlag) return false;
  try {
    return /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "latin1"));
  } catch {
    return false;
  }
}

/** Runs the command in a Node that has the flag, and ends as it does. */
export async function restart(): Promise<void> {
  const { spawn } = await import("node:child_process");
  const child = spawn(process.execPath, [flag, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: "inherit",
  });
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, () => child.kill(signal));
  const [code, ending] = await once(child, "exit");
  for (const signal of signals) process.removeAllListeners(signal);
  if (ending) process.kill(process.pid, ending);
  process.exitCode = code ?? 1;
}
