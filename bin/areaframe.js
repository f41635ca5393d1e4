#!/usr/bin/env node
// CommonJS, since Node takes a while to set up its loader of ES modules. The dashboard's Ink can be nothing but those.
const { hasBundle, runBundle } = require("./code-cache.js");

const words = process.argv.slice(2);
const name = commandIn(words);
const asksHelp = words.some((word) => /^(help|--help|-h|--version|-V)$/.test(word));
if (words.includes("dashboard")) import("../dist/cli.js");
else if (words.length === 1 && asksHelp) runBundle("help", "help");
else if (!name || asksHelp) runBundle("command", "usage");
else runBundle(hasBundle(`command-${name}`) ? `command-${name}` : "command", name);

/**
 * The command that these words start with, such as "estimate-pps" or "count".
 * @param {string[]} words
 * @returns {string | undefined}
 */
function commandIn(words) {
  const named = words.slice(0, /^(estimate|evaluate|draw)$/.test(words[0]) ? 2 : 1).join(" ");
  return /^[a-z]+( [a-z-]+)?$/.test(named) ? named.replace(" ", "-") : undefined;
}
