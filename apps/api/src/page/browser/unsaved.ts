/** The files that later work needs, and that only this page holds. A bar lists them until they are saved. */
import { download } from "./downloads.ts";
import { element } from "./element.ts";
import { keep, kept } from "./storage.ts";

/** How each file that the page made, and that is not saved, can be made again. */
const origins = new WeakMap<File, string>();
const needed = new Set<File>();
/** What was needed and unsaved when the page was last left. */
let lost = kept<string[]>("unsaved") ?? [];

const bar = element("div", { className: "unsaved", role: "status" });

function askBeforeLeaving(event: Event): void {
  event.preventDefault();
}

function refresh(): void {
  keep("unsaved", [...lost, ...Array.from(needed, (file) => `${file.name} (${origins.get(file)})`)]);
  (needed.size ? addEventListener : removeEventListener)("beforeunload", askBeforeLeaving);
  const saves = [...needed].reverse().map((file, i, files) => {
    const isOlder = files.slice(0, i).some(({ name }) => name === file.name);
    const properties = { title: origins.get(file), onclick: () => save(file) };
    return element("button", properties, file.name, isOlder && " (of an earlier run)");
  });
  const onclick = (): void => {
    needed.clear();
    lost = [];
    refresh();
  };
  bar.hidden = needed.size + lost.length === 0;
  bar.replaceChildren(
    element(
      "p",
      {},
      needed.size > 0 && "Not saved, and needed later. Press to save: ",
      saves,
      lost.length > 0 &&
        `The page was closed before you saved ${lost.join(", ")}. Run again to make what you need.`,
    ),
    element("button", { onclick, ariaLabel: "Do without them", title: "Do without them" }, "×"),
  );
}

export function showUnsaved(): void {
  document.querySelector("main")?.append(bar);
  refresh();
}

export function noteMade(file: File, origin: string): File {
  origins.set(file, origin);
  return file;
}

/** A file that is the user's own, or is saved, is passed over. */
export function noteNeeded(file: File): void {
  if (origins.has(file)) needed.add(file);
  refresh();
}

/** For a file that is saved, or of no more use. */
export function release(file: File): void {
  origins.delete(file);
  needed.delete(file);
  refresh();
}

export function save(file: File): void {
  download(file);
  release(file);
}
