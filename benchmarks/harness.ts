/** Times contenders side by side, in turns, so that a change in the machine's load falls on all of them. */
import { spawnSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Where generated inputs are kept between runs. */
export const dataFolder = join(root, "benchmarks/.data");
mkdirSync(dataFolder, { recursive: true });

/** One line of the report. */
export interface Finding {
  name: string;
  /** What was measured, such as "3.1× (0.49 s against 1.53 s), 104 MB". */
  figure: string;
  target?: string;
  met?: boolean;
}

/** What each file of workloads/ exports as `run`. It throws if the contenders' answers differ. */
export type Workload = () => AsyncGenerator<Finding>;

export interface Timing {
  /** The median over the rounds. */
  seconds: number;
  /** The peak resident memory of the largest process, over the rounds. */
  megabytes: number;
  /** The standard output of the last round. */
  output: string;
}

/** Thrown when a peer is not installed; the run goes on with the next workload. */
export class MissingPeer extends Error {}

/** Throws a MissingPeer that gives the install command, unless the probe succeeds. */
export function requirePeer(name: string, probe: string[], debianPackages: string): void {
  if (spawnSync(probe[0], probe.slice(1)).status === 0) return;
  throw new MissingPeer(`${name} is missing. Install it with: apt-get install ${debianPackages}`);
}

/** The words that run the built command. */
export function areaframe(...args: string[]): string[] {
  return [process.execPath, join(root, "bin/areaframe.js"), ...args];
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Node reads any extra certificates as it starts, which can take as long as the rest of its start. No workload needs them. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function timeProcess(command: string[]): Timing {
  const [outputFile, memoryFile] = ["output.txt", "memory.txt"].map((name) => join(dataFolder, name));
  const output = openSync(outputFile, "w");
  const start = performance.now();
  const { status, stderr } = spawnSync("/usr/bin/time", ["-f", "%M", "-o", memoryFile, ...command], {
    cwd: root,
    env,
    stdio: ["ignore", output, "pipe"],
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr}`);
  const megabytes = Number(readFileSync(memoryFile, "utf8")) / 1024;
  return { seconds, megabytes, output: readFileSync(outputFile, "utf8") };
}

/** Times whole processes, in the order given. */
export function timeProcesses(commands: string[][], rounds = 5): Timing[] {
  requirePeer("GNU time", ["/usr/bin/time", "true"], "time");
  const runs = Array.from({ length: rounds }, () => commands.map(timeProcess));
  return commands.map((_, i) => ({
    seconds: median(runs.map((round) => round[i].seconds)),
    megabytes: Math.max(...runs.map((round) => round[i].megabytes)),
    output: runs[rounds - 1][i].output,
  }));
}

/** Times functions in this process, after one round to warm up, and returns each one's median seconds. */
export async function timeCalls(calls: (() => unknown)[], rounds = 5): Promise<number[]> {
  const seconds = calls.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [i, call] of calls.entries()) {
      const start = performance.now();
      await call();
      if (round > 0) seconds[i].push((performance.now() - start) / 1000);
    }
  }
  return seconds.map(median);
}

export function formatSeconds(seconds: number): string {
  const [scale, unit] = seconds >= 1 ? [1, "s"] : seconds >= 1e-3 ? [1e3, "ms"] : [1e6, "µs"];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
}

/** How many times faster we are than a peer, against a target ratio if there is one. */
export function speedup(
  name: string,
  ours: number | Timing,
  peer: number | Timing,
  atLeast?: number,
): Finding {
  const secondsOf = (timing: number | Timing): number =>
    typeof timing === "number" ? timing : timing.seconds;
  const ratio = secondsOf(peer) / secondsOf(ours);
  const figure = `${Number(ratio.toPrecision(3))}× (${describeTiming(ours)} against ${describeTiming(peer)})`;
  return atLeast === undefined
    ? { name, figure }
    : { name, figure, target: `${atLeast}×`, met: ratio >= atLeast };
}

export function describeTiming(timing: number | Timing): string {
  if (typeof timing === "number") return formatSeconds(timing);
  return `${formatSeconds(timing.seconds)}, ${Math.round(timing.megabytes)} MB`;
}

/** Throws unless two answers agree to a relative tolerance. */
export function assertAgree(what: string, ours: number, theirs: number, tolerance = 1e-9): void {
  if (Math.abs(ours - theirs) <= tolerance * Math.abs(theirs)) return;
  throw new Error(`The answers differ for ${what}: ${ours} against the peer's ${theirs}.`);
}
