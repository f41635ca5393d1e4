import { Hono } from "hono";
import { expect, test } from "vitest";
import { problemFor } from "../problem.ts";
import { admitAtMost } from "./guards.ts";
import { readServeSettings } from "./settings.ts";

test.each(["127.0.0.1", "localhost", "::1"])("on %s the defaults leave room for a real map", (host) => {
  expect(readServeSettings({}, { host })).toMatchObject({ maxBodyBytes: 500_000_000, maxSeconds: 3600 });
});

test.each([{ host: "0.0.0.0" }, { host: "::" }, { allowedHosts: "maps.example" }, { corsOrigins: "*" }])(
  "with %o others can call, and the defaults are the Worker's",
  (flags) => {
    const small = { maxBodyBytes: 5_000_000, maxRows: 20_000, maxWork: 20_000_000, maxSeconds: 60 };
    expect(readServeSettings({}, flags)).toMatchObject(small);
  },
);

test("a flag or a variable wins over a local default, even if it is the usual value", () => {
  const settings = readServeSettings({ AREAFRAME_MAX_ROWS: "20000" }, { maxBodyBytes: "1000" });
  expect(settings).toMatchObject({ maxRows: 20_000, maxBodyBytes: 1000, maxSeconds: 3600 });
});

test("a large body waits for room, while small ones pass", async () => {
  let finish;
  const held = new Promise((resolve) => {
    finish = resolve;
  });
  const app = new Hono().use(admitAtMost(9, 500e6)).onError(problemFor);
  app.post("/:pace", async (c) => c.text(c.req.param("pace") === "slow" ? await held : ""));
  const send = async (path, bytes) =>
    (await app.request(path, { method: "POST", headers: { "Content-Length": String(bytes) } })).status;
  const first = send("/slow", 499e6);
  expect([await send("/quick", 6e6), await send("/quick", 4e6)]).toEqual([503, 200]);
  finish("");
  expect([await first, await send("/quick", 499e6)]).toEqual([200, 200]);
});
