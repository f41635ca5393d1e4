/** The page at `/`. Its script and style are in browser/. */
import { groupDigits, sentence } from "@areaframe/base";
import { jobs, version } from "@areaframe/jobs";
import { html } from "hono/html";
import { pathOf } from "../routes.ts";
import { type ApiSettings, limitSettings } from "../settings.ts";
import { anchorOf, type Html, jobSection } from "./job-form.ts";

export const pagePolicy = "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'";

function overview(settings: ApiSettings): Html {
  const routes = jobs.map(
    (job) =>
      html`<tr><td><a href="#${anchorOf(job)}"><code>POST ${pathOf(job)}</code></a></td><td>${sentence(job.summary)}</td></tr>`,
  );
  const limits = Object.entries(limitSettings).map(
    ([name, { description }]) =>
      html`<tr><td>${sentence(description)}</td><td class="right">${groupDigits(String(settings[name as keyof ApiSettings]))}</td></tr>`,
  );
  return html`<section id="overview">
    <h2>Estimate how much of something is on the land</h2>
    <p>Combine ground plots with a satellite map, and get totals with honest errors. Choose a job to run an
      example or your own files. Files are sent to this server, used once, and not stored.</p>
    <p class="buttons"><a class="primary" href="#${anchorOf(jobs[0])}">Start with ${jobs[0].name}</a></p>
    <h3>Routes</h3>
    <table>
      ${routes}
      <tr><td><a href="openapi.json"><code>GET /openapi.json</code></a></td><td>Every route, option and example, as OpenAPI 3.1.</td></tr>
      <tr><td><a href="health"><code>GET /health</code></a></td><td>Whether the server is up, and its version.</td></tr>
    </table>
    <h3>From a program</h3>
    <p>Post a multipart form with files, or JSON with each table as an array of records. The reply is JSON, unless
      the <code>Accept</code> header asks for <code>text/csv</code>, <code>text/html</code> or
      <code>application/geo+json</code>. A failure is a problem document that names the option or row. Messages
      spell options as the command line does: <code>--frame-size</code> is <code>frameSize</code> here.</p>
    <h3>This server's limits</h3>
    <table>${limits}</table>
  </section>`;
}

export function renderPage(settings: ApiSettings): Html {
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
<body data-max-body-bytes="${settings.maxBodyBytes}">
  <header>
    <h1><a href="#overview">areaframe</a> <small>${version}</small></h1>
    ${settings.token !== undefined && html`<label>Token <input id="token" type="password" autocomplete="off"></label>`}
    <nav aria-label="Jobs"><a href="#overview">overview</a>${jobs.map((job) => html`<a href="#${anchorOf(job)}">${job.name}</a>`)}</nav>
  </header>
  <main>
    <noscript><p>Running a job from this page needs JavaScript.</p></noscript>
    ${overview(settings)}${jobs.map(jobSection)}
  </main>
</body>
</html>`;
}
