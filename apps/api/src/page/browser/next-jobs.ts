/** Follows the leads that a job declares: which are offered, and what each carries to the next form. */
import type { Condition, Lead, Source } from "@areaframe/jobs/framework/lead";
import type { Finished } from "./finished.ts";
import { filesAmong, type Values } from "./form.ts";

type Value = Values[string];

function jobFor({ from }: Source, finished: Finished): Finished | undefined {
  if (!from) return finished;
  const kinds = [from, finished.outcome.declared.kind];
  const latest = finished.sent.earlier.find(({ outcome }) => kinds.includes(outcome.declared.kind));
  return latest?.outcome.declared.kind === from ? latest : undefined;
}

async function recordedIn(saved: Value, option: string): Promise<Value> {
  return Array.isArray(saved) ? JSON.parse(await saved[0].text()).details?.options?.[option] : undefined;
}

async function valueFrom(source: Source, finished: Finished): Promise<Value> {
  const job = jobFor(source, finished);
  if (!job || !(await holds(source, finished))) return undefined;
  const { given } = job.sent;
  const { rows, details } = job.outcome.result;
  if ("value" in source) return source.value;
  if ("awaited" in source) return { awaited: source.awaited };
  if ("saved" in source) return [await job.file(source.saved)];
  if ("inputs" in source) return filesAmong(given);
  if ("rows" in source) return rows.length > 0 || undefined;
  if ("recorded" in source) return recordedIn(given[source.within], source.recorded);
  if ("detail" in source) return details[source.detail] ? String(details[source.detail]) : undefined;
  if ("option" in source)
    return source.is === undefined || given[source.option] === source.is ? given[source.option] : undefined;
  const { column, by = "" } = source;
  const cells = rows.filter((row) => column in row);
  return (
    cells.map((row) => (row[by] == null ? row[column] : `${row[by]}=${row[column]}`)).join(",") || undefined
  );
}

async function holds({ when = [], unless }: Condition, finished: Finished): Promise<boolean> {
  for (const source of when) if ((await valueFrom(source, finished)) === undefined) return false;
  return !unless || (await valueFrom(unless, finished)) === undefined;
}

export async function offeredLeads(leads: Lead[], finished: Finished): Promise<Lead[]> {
  const held = await Promise.all(leads.map((lead) => holds(lead, finished)));
  return leads.filter(({ needsShapes }, i) => held[i] && (finished.isMappable || !needsShapes));
}

export async function carriedBy({ takes }: Lead, finished: Finished): Promise<Values> {
  const values: Values = {};
  for (const [name, sources] of Object.entries(takes))
    for (const source of [sources].flat()) values[name] ??= await valueFrom(source, finished);
  return values;
}
