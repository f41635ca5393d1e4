// Installs and builds whatever is missing or out of date. It runs before anything is installed,
// so it is plain JavaScript on Node's own modules.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" };

/**
 * Runs a command, showing its output only if it fails.
 * @param {string} command
 * @returns {void}
 */
function run(command) {
  const { status, stdout, stderr } = spawnSync(command, { cwd: root, env, shell: true, encoding: "utf8" });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\n"${command}" failed.`);
  process.exit(status ?? 1);
}

if (!existsSync(`${root}node_modules/.bin/turbo`)) {
  console.error("Installing dependencies…");
  run("npm ci --include=dev --ignore-scripts");
}
if (!existsSync(`${root}dist`)) console.error("Building…");
run("npx turbo run bundle --output-logs=errors-only --cache-dir=.turbo/cache");
