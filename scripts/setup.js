// Installs and builds whatever is missing or out of date. It runs before anything is installed,
// so it is plain JavaScript on Node's own modules.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
// A global install from git runs this with its own settings, which must not reach the install made here.
const outerSettings = /^npm_config_(global|location|prefix|install_links|dry_run)$/i;
const inherited = Object.entries(process.env).filter(([name]) => !outerSettings.test(name));
const env = { ...Object.fromEntries(inherited), TURBO_TELEMETRY_DISABLED: "1" };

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
