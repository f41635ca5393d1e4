/**
 * Node 20 optimises a function after very few calls. In `acreage`, that compiling takes the cores from the count and
 * then from the estimators, for code that has nearly finished. Jobs that end in long loops, as a count of many fields
 * does, need it early. Later versions of Node wait longer, and do not have this flag.
 */
const hasBudget = process.versions.v8.startsWith("11.3.");
/** V8's own figure: the bytes of bytecode that a function runs between two looks at whether to optimise it. */
const usualBudget = 67_584;

let isDelayed = false;

function setBudget(bytes: number): void {
  process.getBuiltinModule("node:v8").setFlagsFromString(`--interrupt-budget=${bytes}`);
}

/** Call this once the threads have loaded: under changed flags, V8 rejects all cached code, Node's own included. */
export function delayOptimizer(): void {
  if (!hasBudget || isDelayed) return;
  isDelayed = true;
  setBudget(4 * usualBudget);
  // bin/code-cache.js saves its cache on exit, for runs that start with the usual flags.
  process.prependOnceListener("exit", () => setBudget(usualBudget));
}
