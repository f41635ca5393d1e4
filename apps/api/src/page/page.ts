/** The page at `/`. Its script and style are in browser/. */
import { fileNameOf, groupDigits, sentence } from "@areaframe/base";
import { type Job, jobs, version } from "@areaframe/jobs";
import { html } from "hono/html";
import { pathOf } from "../routes.ts";
import { type ApiSettings, limitSettings } from "../settings.ts";
import { tutorialPaths } from "./examples.ts";
import { jobGroups } from "./groups.ts";
import { anchorOf, type Html, jobSection } from "./job-form.ts";
import { type Tutorial, tutorials } from "./tutorials.ts";

/** The report's frame inherits this, and its styles are inline. Scripts come from this server alone. */
export const pagePolicy =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; frame-src blob:; base-uri 'none'; frame-ancestors 'none'";

function jobLink(job: Job): Html {
  return html`<a href="#${anchorOf(job)}">${job.name}</a>`;
}

function tutorialEntry(tutorial: Tutorial): Html {
  const { title, summary, steps } = tutorial;
  const links = tutorialPaths(tutorial).map(
    (path) => html`<a href="${path}" download>${fileNameOf(path)}</a>`,
  );
  return html`<div><button type="button" data-steps="${JSON.stringify(steps)}">${title}</button>
    <p>${summary}</p><details><summary>Its files</summary>${links}</details></div>`;
}

function overview(settings: ApiSettings): Html {
  const groups = jobGroups.map(
    ({ title, jobs }) =>
      html`<div class="group"><h4>${title}</h4><dl>${jobs.map((job) => html`<dt>${jobLink(job)}</dt><dd>${sentence(job.summary)}</dd>`)}</dl></div>`,
  );
  const limits = Object.entries(limitSettings).map(
    ([name, { description }]) =>
      html`<tr><td>${sentence(description)}</td><td class="right">${groupDigits(String(settings[name as keyof ApiSettings]))}</td></tr>`,
  );
  return html`<section id="overview">
    <h2>Estimate how much of something is on the land</h2>
    <p>Combine ground plots with a satellite map, and get totals with honest errors. Choose a job to run an
      example or your own files. Files are sent to this server, used once, and not stored.</p>
    <h3>New here? Follow a tutorial, step by step</h3>
    <div class="tutorials">${tutorials.map(tutorialEntry)}</div>
    <h3>What do you have?</h3>
    ${groups}
    <h3>From a program</h3>
    <p>Each job has a route, such as <code>POST ${pathOf(jobs[0])}</code>, and <a href="openapi.json">openapi.json</a>
      describes them all. Post a multipart form with files, or JSON with each table as an array of records. The reply
      is JSON, unless the <code>Accept</code> header asks for another format, such as <code>text/csv</code>. A failure
      is a problem document that names the option or row. Messages spell options as the command line does:
      <code>--frame-size</code> is <code>frameSize</code> here. <a href="health">health</a> says whether the server is up.</p>
    <h3>This server's limits</h3>
    <table>${limits}</table>
  </section>`;
}

export function renderPage(settings: ApiSettings, tellsProgress: boolean): Html {
  return html`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>areaframe</title>
  <link rel="icon" href="data:,">
  <link rel="stylesheet" href="page.css">
  <script type="module" src="page.js"></script>
</head>
<body data-max-body-bytes="${settings.maxBodyBytes}" ${tellsProgress && "data-tells-progress"}>
  <header>
    <h1><a href="#overview">areaframe</a> <small>${version}</small></h1>
    ${settings.token !== undefined && html`<label>Token <input id="token" type="password" autocomplete="off"></label>`}
    <nav aria-label="Jobs"><a href="#overview">all jobs</a>${jobGroups.map((group) => html`<b>${group.title}</b>${group.jobs.map(jobLink)}`)}</nav>
  </header>
  <main>
    <noscript><p>Running a job from this page needs JavaScript.</p></noscript>
    ${overview(settings)}${jobs.map((job) => jobSection(job, settings.allowUrl.length > 0))}
  </main>
</body>
</html>`;
}
