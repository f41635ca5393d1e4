/** The built command and its terminal. Node has no pseudo-terminal, so pipes are made to pass for one. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bin, refusalOf, root, scratch } from "./support/command.ts";

const pretence = `
if (require("node:worker_threads").isMainThread) {
  const setRawMode = (isRaw) => process.stdout.write("<raw " + isRaw + ">");
  Object.assign(process.stdin, { isTTY: true, setRawMode });
  Object.assign(process.stdout, { isTTY: true, columns: 80, rows: 24, getColorDepth: () => 24 });
  process.on("SIGUSR2", () => { throw new Error("a crash"); });
}`;

function start(args = [], env = {}) {
  const preload = join(scratch({ "terminal.cjs": pretence }), "terminal.cjs");
  const child = spawn(process.execPath, ["-r", preload, bin, "dashboard", ...args], {
    cwd: root,
    env: { ...process.env, TERM: "xterm", CI: "true", NO_COLOR: "", ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text) => (output += text));
  const ended = once(child, "close").then(([status]) => ({ status, output }));
  const ready = () => expect.poll(() => output).toMatch(/<raw true>/);
  return { child, ended, ready };
}

test.for([
  ["q", 0],
  ["\x03", 0],
  ["SIGTERM", 143],
  ["SIGHUP", 129],
  ["SIGUSR2", 1],
])("the terminal is restored after %j", async ([cause, code], { skip }) => {
  if (process.platform === "win32" && cause.startsWith("SIG")) skip("Windows has no such signals");
  const { child, ended, ready } = start();
  await ready();
  if (cause.startsWith("SIG")) child.kill(cause);
  else child.stdin.write(cause);
  const { status, output } = await ended;
  expect(status).toBe(code);
  const [during, after] = output.split("\x1b[?25h\x1b[?1049l");
  expect(during).toContain("\x1b[?1049h");
  expect(during).toContain("Run the demo");
  expect(during).toContain("[38;2;");
  expect(after).not.toContain("Run the demo");
  expect(output).toContain("<raw false>");
  // This would erase the scrollback.
  expect(output).not.toContain("\x1b[3J");
  if (code === 1) expect(output).toContain("a crash");
});

test("NO_COLOR is obeyed", async () => {
  const { child, ended, ready } = start([], { NO_COLOR: "1" });
  await ready();
  child.stdin.write("q");
  expect((await ended).output).not.toMatch(/\[[34]8;/);
});

test("a file that is no result is refused before the screen is taken", async () => {
  const { status, output } = await start(["examples/stratified/sample.csv"]).ended;
  expect(status).toBe(2);
  expect(output).toMatch(/^error: .* is not an areaframe result/);
});

test("with no terminal, it says what to use instead", () => {
  expect(refusalOf(["dashboard"])).toMatch(/needs an interactive terminal.*--out report\.html/);
});

test("no other command loads React or Ink", () => {
  const read = (file) => readFileSync(join(root, "dist", file), "utf8");
  const loaded = new Set(["cli.js"]);
  for (const file of loaded) {
    for (const [, chunk] of read(file).matchAll(/(?:from|import)\s*"\.\/([^"]+)"/g)) loaded.add(chunk);
  }
  expect(loaded.size).toBeGreaterThan(1);
  for (const file of loaded)
    expect(/react\.transitional\.element|ink-root/.test(read(file)), file).toBe(false);
});
