/** Shows that a request is running: its time so far, and its progress where the server tells that. */
import type { Progress } from "@areaframe/jobs";
import { progressPath } from "../../progress.ts";
import { element } from "./element.ts";

const millisecondsBetweenLooks = 500;

async function progressOf(run: string, headers: HeadersInit): Promise<Progress | null> {
  if (document.body.dataset.tellsProgress === undefined) return null;
  // If the server has gone, the request itself will say so.
  return fetch(`.${progressPath(run)}`, { headers })
    .then((response) => (response.ok ? response.json() : null))
    .catch(() => null);
}

/** Puts a meter at the end of `place` until `send` has its answer. `send` is given the request's name. */
export async function metered(
  place: Element,
  headers: HeadersInit,
  send: (run: string) => Promise<Response>,
): Promise<Response> {
  const run = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const started = Date.now();
  const bar = element("progress", { ariaLabel: "Progress" });
  const [stage, clock] = [element("span", {}, "Running…"), element("span", { role: "timer" })];
  const meter = element("span", { className: "meter", ariaLive: "off" }, bar, stage, clock);
  const look = async (): Promise<void> => {
    if (!meter.isConnected) return;
    clock.textContent = `${Math.round((Date.now() - started) / 1000)} s`;
    const progress = await progressOf(run, headers);
    // A stage that is over says nothing of the work that follows it.
    if (progress && progress.done < progress.total) {
      bar.value = progress.done / progress.total;
      stage.textContent = `${progress.label}: ${Math.floor(100 * bar.value)}%`;
    } else {
      bar.removeAttribute("value");
      stage.textContent = "Running…";
    }
    setTimeout(look, millisecondsBetweenLooks);
  };
  place.append(meter);
  meter.scrollIntoView({ block: "nearest" });
  setTimeout(look, millisecondsBetweenLooks);
  return send(run).finally(() => meter.remove());
}
