import {
  AreaframeError,
  countOf,
  flagOf,
  type InputRecord,
  isAddress,
  listOf,
  marksText,
  printable,
  type Result,
} from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { readSavedResult } from "../framework/result-input.ts";
import { type Comparison, compareResults } from "./compare.ts";
import { inputFinder } from "./find-inputs.ts";
import type { VerifyOptions } from "./options.ts";
import { checkAddress, signedAgain, withLocalFiles } from "./remote-inputs.ts";
import type { VerifyDetails, VerifyRow } from "./results.ts";

type Finder = Awaited<ReturnType<typeof inputFinder>>;

const describe = (input: Omit<InputRecord, "option" | "name">): string =>
  `${countOf(input.size, "byte")}, ${input.sha256 ?? marksText(input)}`;

async function checkInput(input: InputRecord, { open }: Finder, context: JobContext): Promise<VerifyRow> {
  const row = {
    kind: "input",
    name: input.name,
    status: "missing",
    saved: describe(input),
    now: null,
  } as const;
  try {
    const source = open(input.name);
    const now = describe({ size: source.size, sha256: await context.opened.digest(source) });
    return { ...row, status: now === row.saved ? "same" : "differs", now };
  } catch (error) {
    if (error instanceof AreaframeError) return row;
    throw error;
  }
}

/** The recorded options as they can be run. A shapefile that was uploaded in parts is found by its .shp. */
function optionsOf(file: string, { details }: Result): Record<string, unknown> {
  const options = Object.entries(details.options).map(([name, value]) => {
    if (/^\(([\d,]+ records?|GeoJSON|a result)\)$/.test(String(value))) {
      const message = `${file} cannot be run again: a program gave its ${flagOf(name)} as data ${printable(String(value))}, which a result does not keep. Run that job from files.`;
      throw new AreaframeError("input", message, { file, option: "result" });
    }
    if (!Array.isArray(value) || !value.some((item) => /\.shp$/i.test(item))) return [name, value];
    const mains = value.filter((item) => !/\.(shx|dbf|prj|cpg|sbn|sbx|qix|xml)$/i.test(item));
    return [name, mains.length > 1 ? mains : mains[0]];
  });
  return Object.fromEntries(options);
}

function summarize(
  name: string,
  { details }: Result,
  inputs: VerifyRow[],
  figures: Comparison | string,
): string[] {
  const having = (status: VerifyRow["status"]): string[] =>
    inputs.flatMap((row) => (row.status === status ? row.name : []));
  const [changed, missing, added] = [having("differs"), having("missing"), having("new")];
  const file = printable(name);
  const isSame = typeof figures !== "string" && figures.differing === 0;
  const ofFigures =
    typeof figures === "string"
      ? figures
      : isSame
        ? `Run again, it gives the same ${countOf(figures.compared, "value")}.`
        : `Run again, ${countOf(figures.differing, "value differs", "values differ")} of ${figures.compared}, the first being ${printable(figures.rows[0].name)}.`;
  const isVerified = isSame && changed.length + missing.length === 0;
  return [
    [
      `${file} is ${isVerified ? "" : "not "}verified.`,
      isVerified &&
        details.inputs &&
        `Its ${countOf(having("same").length, "input is", "inputs are")} as recorded.`,
      changed.length > 0 &&
        `${listOf(changed)} ${changed.length > 1 ? "differ" : "differs"} from what it read.`,
      missing.length > 0 && `${listOf(missing)} cannot be found.`,
      ofFigures,
    ]
      .filter(Boolean)
      .join(" "),
    added.length > 0 && `${listOf(added)} ${added.length > 1 ? "were" : "was"} read now, and not then.`,
    !details.inputs &&
      "It records no digests, so its inputs were not compared. A later release may also have corrected a figure.",
  ].filter((sentence) => sentence !== false);
}

export async function run(
  { threads }: VerifyOptions,
  context: JobContext,
): Promise<Outcome<VerifyRow, VerifyDetails>> {
  const { name, result: saved } = await readSavedResult(context, "result");
  const options = signedAgain(optionsOf(name, saved), context);
  const recorded = [...new Map(saved.details.inputs?.map((input) => [input.name, input])).values()];
  const finder = await inputFinder(
    name,
    saved.details.inputs?.filter((input) => !isAddress(input.name)) ?? [],
    withLocalFiles(context),
  );
  const remote = await Promise.all(
    recorded.map((input) => isAddress(input.name) && checkAddress(input, context)),
  );
  const inputs: VerifyRow[] = [];
  for (const [i, input] of recorded.entries())
    inputs.push(remote[i] || (await checkInput(input, finder, context)));

  const unreached = inputs.find(({ name, status }) => status === "missing" && isAddress(name));
  let figures: Comparison | string = unreached
    ? `${unreached.now ?? ""} If it needs a signature or a password, give its whole address with --files.`
    : "Run this where the job ran, or give its inputs with --files.";
  if (inputs.every(({ status }) => status !== "missing")) {
    try {
      const now = await context.runAgain(saved.job, options, { ...finder, threads });
      const added = (saved.details.inputs && now.details.inputs)?.filter(
        (own) => !recorded.some((input) => input.name === own.name),
      );
      for (const input of added ?? [])
        inputs.push({ kind: "input", name: input.name, status: "new", saved: null, now: describe(input) });
      const isSameRelease =
        saved.details.inputs !== undefined && saved.details.version === now.details.version;
      figures = compareResults(saved, JSON.parse(JSON.stringify(now)), isSameRelease);
    } catch (error) {
      if (!(error instanceof AreaframeError) || !["input", "usage"].includes(error.code)) throw error;
      figures = `It cannot be run again: ${error.message}`;
    }
  }
  const { compared = 0, differing = 0, rows = [] } = typeof figures === "string" ? {} : figures;
  return {
    rows: [...inputs, ...rows],
    details: {
      summary: summarize(name, saved, inputs, figures),
      verified:
        compared > 0 &&
        differing === 0 &&
        inputs.every(({ status }) => status === "same" || status === "new"),
      of: { job: saved.job, version: saved.details.version },
      figuresCompared: compared,
      figuresDiffering: differing,
    },
  };
}
