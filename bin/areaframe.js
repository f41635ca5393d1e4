#!/usr/bin/env node
// CommonJS, since Node takes a while to set up its loader of ES modules. The dashboard's Ink can be nothing but those.
const words = process.argv.slice(2);
if (words.includes("dashboard")) import("../dist/cli.js");
else require("./code-cache.js").runBundle("command", purposeOf(words));

/**
 * A name for the code that these words will run: "estimate-pps", "count" or "help".
 * @param {string[]} words
 * @returns {string}
 */
function purposeOf(words) {
  if (words.some((word) => /^(help|--help|-h|--version|-V)$/.test(word))) return "help";
  const name = words.slice(0, /^(estimate|evaluate|draw)$/.test(words[0]) ? 2 : 1).join("-");
  return /^[a-z][a-z-]*$/.test(name) ? name : "help";
}
