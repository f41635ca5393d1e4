// A Hono route that does nothing, on a free port of loopback: the most that the API could reach.
import { serve } from "@hono/node-server";
import { Hono } from "hono";

const app = new Hono().get("/", (c) => c.body(null));
serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, ({ port }) => {
  console.error(`Listening on http://127.0.0.1:${port}`);
});
