/** The manual's pictures, from the reports that its own commands write and from the dashboard. Needs Chromium and tmux. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import Anser from "anser";
import { chromium, type Page } from "playwright-core";

/** Each picture is of a report's first figures, under its header or alone. */
const reports = [
  { picture: "report", page: "README.md", file: "demo/report.html", figures: 2, hasHeader: true },
  { picture: "map-areas", page: "docs/tutorial-map.md", file: "areas.html", figures: 2 },
  { picture: "survey-frame", page: "docs/tutorial-survey.md", file: "frame.html", figures: 1 },
  { picture: "survey-wheat", page: "docs/tutorial-survey.md", file: "wheat.html", figures: 2 },
];

async function boxAround(page: Page, selector: string, count: number) {
  const elements = (await page.locator(selector).all()).slice(0, count);
  const boxes = (await Promise.all(elements.map((element) => element.boundingBox()))).flatMap(
    (box) => box ?? [],
  );
  const margin = 12;
  const x = Math.min(...boxes.map((box) => box.x)) - margin;
  const y = Math.min(...boxes.map((box) => box.y)) - margin;
  const right = Math.max(...boxes.map((box) => box.x + box.width)) + margin;
  const bottom = Math.max(...boxes.map((box) => box.y + box.height)) + margin;
  return { x, y, width: right - x, height: bottom - y };
}

/** The dashboard's map of the demo, with its colour codes. */
async function dashboardScreen(root: string, folder: string): Promise<string> {
  const tmux = (...args: string[]): string =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(folder, "tmux"), ...args], {
      encoding: "utf8",
    });
  const screenWith = async (text: RegExp): Promise<string> => {
    for (let tries = 0; tries < 120; tries++) {
      await setTimeout(1000);
      if (text.test(tmux("capture-pane", "-p"))) return tmux("capture-pane", "-p", "-e", "-N");
    }
    throw new Error(`The dashboard never showed ${text}.`);
  };
  const command = [
    "env",
    "-u",
    "NO_COLOR",
    "FORCE_COLOR=3",
    process.execPath,
    join(root, "bin/areaframe.js"),
  ];
  tmux("new-session", "-d", "-x", "104", "-y", "40", "-c", folder, ...command, "dashboard");
  try {
    await screenWith(/Run the demo/);
    tmux("send-keys", "Enter");
    await screenWith(/2 Map/);
    tmux("send-keys", "2");
    return await screenWith(/\[2 Map\]/);
  } finally {
    tmux("kill-session");
  }
}

/** A screen as a grid of cells. Half blocks are painted, since a font leaves gaps between them. */
function screenAsHtml(screen: string): string {
  const cells = Anser.ansiToJson(screen).flatMap(({ content, fg, bg, decorations }) => {
    const isPlainReverse = !fg && !bg && decorations.includes("reverse");
    const ink = fg ? `rgb(${fg})` : isPlainReverse ? "#1a1b1f" : "#ddd";
    const paper = bg ? `rgb(${bg})` : isPlainReverse ? "#ddd" : "#1a1b1f";
    const blocks: Record<string, string> = {
      "█": ink,
      "▀": `linear-gradient(${ink} 50%, ${paper} 50%)`,
      "▄": `linear-gradient(${paper} 50%, ${ink} 50%)`,
    };
    const weight = decorations.includes("bold") ? "bold" : "normal";
    return Array.from(content, (letter) => {
      if (letter === "\n") return "</div><div>";
      const style = `color: ${ink}; font-weight: ${weight}; background: ${blocks[letter] ?? paper}`;
      return `<span style="${style}">${blocks[letter] ? " " : Anser.escapeForHtml(letter)}</span>`;
    });
  });
  return `<style>
main { width: 936px; padding: 12px; background: #1a1b1f; font: 15px/18px "DejaVu Sans Mono", monospace; white-space: pre }
div { display: flex; height: 18px } div:last-child { display: none } span { width: 9px; flex: none }
</style><main><div>${cells.join("")}</div></main>`;
}

/** `folders` has, for each page, the folder in which its commands were run. */
export async function takePictures(root: string, folders: Map<string, string>): Promise<void> {
  const pathOf = (picture: string): string => join(root, `docs/images/${picture}.png`);
  const browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-lcd-text"],
  });
  try {
    const tab = await browser.newPage({ viewport: { width: 960, height: 800 } });
    for (const { picture, page, file, figures, hasHeader } of reports) {
      await tab.goto(pathToFileURL(join(folders.get(page) ?? "", file)).href);
      const clip = hasHeader
        ? await boxAround(tab, "header, figure", figures + 1)
        : await boxAround(tab, "figure", figures);
      await tab.screenshot({ path: pathOf(picture), clip, fullPage: true });
    }
    await tab.goto("about:blank");
    await tab.setContent(screenAsHtml(await dashboardScreen(root, folders.get("README.md") ?? "")));
    await tab.locator("main").screenshot({ path: pathOf("dashboard") });
  } finally {
    await browser.close();
  }
}
