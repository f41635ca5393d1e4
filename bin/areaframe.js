#!/usr/bin/env node
// CommonJS, since Node takes a while to set up its loader of ES modules. The dashboard's Ink can be nothing but those.
const { runCommand } = require("./code-cache.js");

const words = process.argv.slice(2);
const asksHelp = words.some((word) => /^(help|--help|--help-all|-h|--version|-V)$/.test(word));
if (words.includes("dashboard")) import("../dist/cli.js");
else runCommand(asksHelp ? "help" : (commandIn(words) ?? "help"));

/**
 * The command that these words start with, such as "estimate-pps" or "count".
 * @param {string[]} words
 * @returns {string | undefined}
 */
function commandIn(words) {
  const named = words.slice(0, /^(estimate|evaluate|draw)$/.test(words[0]) ? 2 : 1).join(" ");
  return /^[a-z]+( [a-z-]+)?$/.test(named) ? named.replace(" ", "-") : undefined;
}
