/** A job's part of the page: its route, its examples and a form, all from its definition. */
import { type Declaration, sentence } from "@areaframe/base";
import { declarationOf, type Field, isInput, type Job, leadsOf, pathIn } from "@areaframe/jobs";
import type { Lead } from "@areaframe/jobs/framework/lead";
import { html } from "hono/html";
import { formatsOf, mediaTypes, pathOf, requestFields } from "../routes.ts";
import { respell } from "./respell.ts";

export type Html = ReturnType<typeof html>;

const fileHints: Record<string, string> = {
  table: "CSV, xlsx, JSON or Parquet.",
  result: "A result saved as JSON.",
  files: "The page opens no path, so choose them all, together.",
  polygons: "GeoJSON, GeoPackage, a zip, or all the parts of a shapefile.",
};

export function anchorOf(job: Job): string {
  return job.name.replaceAll(" ", "-");
}

function control(field: Field, id: string, takesAddresses: boolean): Html {
  const { name, kind, choices, multiple } = field;
  const isAddressed = takesAddresses && isInput(field);
  const address = html`<input type="text" name="${name}" placeholder="or an address" aria-label="The address of ${name}" autocomplete="off" autocapitalize="off" spellcheck="false">`;
  const common = html`id="${id}" name="${name}" aria-describedby="${id}-help" ${field.required && !isAddressed && "required"}`;
  if (field.isNamed) {
    const rows = ["before", "after"].map(
      (usual, i) =>
        html`<div class="layer"><input type="text" placeholder="${usual}" aria-label="The layer's name" autocapitalize="off" spellcheck="false"><input type="file" data-kind="${kind}" multiple ${i === 0 ? common : html`name="${name}" aria-label="The layer's files"`}><button type="button" class="remove" data-remove="${name}" aria-label="Remove the layer's files">×</button></div>`,
    );
    return html`<div class="layers">${rows}<button type="button" data-add-layer="yes">Add a layer</button></div>`;
  }
  if (isInput(field))
    return html`<input type="file" data-kind="${kind}" ${common} ${(kind === "polygons" || multiple) && "multiple"}><button type="button" class="remove" data-remove="${name}" aria-label="Remove the file of ${name}">×</button>${isAddressed && address}`;
  if (kind === "boolean") return html`<input type="checkbox" value="true" ${common}>`;
  if (field.isLines)
    return html`<textarea ${common} rows="4" placeholder="${field.placeholder}" autocapitalize="off" spellcheck="false"></textarea>`;
  if (choices && !multiple) {
    const options = choices.filter((choice) => choice !== field.default);
    return html`<select ${common}><option value="">${field.default}</option>${options.map((choice) => html`<option>${choice}</option>`)}</select>`;
  }
  return html`<input type="text" ${common} placeholder="${field.default}" list="${id}-list" data-of="${field.of?.[0]}" autocomplete="off" autocapitalize="off" spellcheck="false">
    <datalist id="${id}-list">${choices?.map((choice) => html`<option>${choice}</option>`)}</datalist>`;
}

function helpOf(field: Field): string {
  if (field.isNamed)
    return "The maps, each with a name for the rules, and its GeoTIFF or its tiles. The first gives the grid. A name such as cover#3 takes the third band.";
  const several = field.choices
    ? `Any of ${field.choices.join(", ")}.`
    : `Several may be given, ${field.isLines ? "one on each line" : "with commas"}.`;
  const hint = isInput(field) ? fileHints[field.kind] : field.multiple && several;
  return [sentence(field.description), hint].filter(Boolean).join(" ");
}

function prose(job: Job, text: string): string {
  return respell(text, (name) => name in job.options);
}

/** Shows a visitor what an input should look like. */
function exampleLink(job: Job, field: Field): Html | false {
  const [path] = job.examples.flatMap(({ options }) => options[field.name] ?? []);
  return (
    isInput(field) &&
    path !== undefined &&
    html` <a href="${pathIn(field, String(path))}" download>Example file</a>`
  );
}

function fieldRow(job: Job, field: Field, takesAddresses: boolean): Html {
  const id = `${anchorOf(job)}-${field.name}`;
  return html`<div class="field">
    <label for="${id}"><code>${field.name}</code>${field.required && html` <small>required</small>`}</label>
    <div class="control">${control(field, id, takesAddresses)}</div>
    <p id="${id}-help">${prose(job, helpOf(field))}${exampleLink(job, field)}</p>
  </div>`;
}

/** What the page's script is told of a job. */
export interface JobFacts {
  name: string;
  anchor: string;
  argument: string;
  /** The option that gives the rows their shapes, if they have any. */
  shapes?: string;
  hasDesign: boolean;
  /** The media type of each format that can be saved. */
  formats: Record<string, string>;
  declared: Declaration;
  leads: Lead[];
}

function factsOf(job: Job): JobFacts {
  const { name, argument } = job;
  const formats = formatsOf(job).filter((format) => format !== "parts");
  return {
    name,
    anchor: anchorOf(job),
    argument,
    shapes: job.hasShapes ? argument : undefined,
    hasDesign: job.design !== undefined,
    formats: Object.fromEntries(formats.map((format) => [format, mediaTypes[format]])),
    declared: declarationOf({ job: name }),
    leads: leadsOf(job),
  };
}

export function jobSection(job: Job, takesAddresses: boolean): Html {
  const fields = requestFields(job);
  const rows = (usual: boolean): Html[] =>
    fields.filter((field) => field.isUsual === usual).map((field) => fieldRow(job, field, takesAddresses));
  return html`<section id="${anchorOf(job)}" data-job="${JSON.stringify(factsOf(job))}">
    <h2>${sentence(job.summary).slice(0, -1)}</h2>
    <p class="route"><code>POST ${pathOf(job)}</code></p>
    <p>${prose(job, job.description)}</p>
    <h3>Run an example</h3>
    <p class="buttons">${job.examples.map(
      ({ title, options }) =>
        html`<button type="button" data-example="${JSON.stringify(options)}">${title}</button>`,
    )}</p>
    <h3>Or use your own files</h3>
    <form action=".${pathOf(job)}" method="post" enctype="multipart/form-data" autocomplete="off">
      ${rows(true)}
      ${fields.some(({ isUsual }) => !isUsual) && html`<details><summary>More options</summary>${rows(false)}</details>`}
      <p class="buttons"><button class="primary">Run</button><button type="button" data-clear="yes">Clear</button></p>
    </form>
    <div class="outcome" aria-live="polite"></div>
  </section>`;
}
