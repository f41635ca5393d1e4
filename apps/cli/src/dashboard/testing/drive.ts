import { stripVTControlCharacters } from "node:util";
import { JobPool } from "@areaframe/runner";
import { render } from "ink-testing-library";
import { act, createElement } from "react";
import { expect, onTestFinished, vi } from "vitest";
import { until } from "../../../../../test/support/until.ts";
import { App } from "../app.tsx";
import { screenFor } from "../setup/open-path.tsx";

export const keys = {
  enter: "\r",
  escape: "\x1b",
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  end: "\x1b[F",
  tab: "\t",
  backspace: "\x7f",
  clear: "\x15",
};

/** The dashboard on a pretend terminal of 80 by 24, opened on `file` if one is given. */
export async function openDashboard(file = undefined, { colorDepth = 24 } = {}) {
  const pool = new JobPool({ threads: 1 });
  const record = [];
  const first = file && (await screenFor(file));
  const app = render(createElement(App, { pool, colorDepth, first, record: (line) => record.push(line) }));
  onTestFinished(async () => {
    app.unmount();
    await pool.close();
  });
  const raw = () => app.frames.findLast((frame) => frame.trim()) ?? "";
  const text = () => stripVTControlCharacters(raw());
  const dashboard = {
    record,
    raw,
    text,
    /** Waits until the screen shows this text, and returns all of it. */
    async shows(wanted) {
      await until(() => expect(text()).toMatch(wanted));
      return text();
    },
    /** Sends keys, and waits until all of them have been taken and the screen is drawn again. */
    async press(...pressed) {
      for (const key of pressed) {
        const drawn = app.frames.length;
        app.stdin.write(key);
        await until(() => expect(app.frames.length > drawn && app.lastFrame().trim()).toBeTruthy());
      }
    },
    async resize(columns, height) {
      const drawn = app.frames.length;
      Object.defineProperty(app.stdout, "columns", { value: columns, configurable: true });
      // Ink draws at once at the old size, so a new frame does not show that React has caught up.
      vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", true);
      await act(async () => Object.assign(app.stdout, { height }).emit("resize"));
      vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", false);
      await until(() => expect(app.frames.length).toBeGreaterThan(drawn));
    },
    /** Moves down to the row that matches, and presses Enter on it. */
    async choose(row) {
      const current = () => text().match(/^› (.*)/m)[1];
      for (let moves = 0; moves < 60 && !current().includes(row); moves++) await dashboard.press(keys.down);
      expect(current()).toContain(row);
      await dashboard.press(keys.enter);
    },
  };
  await until(() =>
    expect(app.stdin.listenerCount("readable") && app.stdout.listenerCount("resize")).toBeTruthy(),
  );
  await dashboard.resize(80, 24);
  return dashboard;
}
