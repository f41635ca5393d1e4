import { formatFixed, formatNumber, printable } from "@areaframe/base";
import type { Progress } from "@areaframe/jobs";

export interface ProgressBar {
  update(progress: Progress): void;
  /** Erases the bar. Call it before printing anything else; the next update draws it again. */
  clear(): void;
}

function compact(value: number): string {
  if (value >= 1e9) return `${formatNumber(value / 1e9, 3)}G`;
  return value >= 1e6 ? `${formatNumber(value / 1e6, 3)}M` : formatNumber(value, 2);
}

/** Throughput and time left, such as "412M pixels/s, 3 s left". */
export function describePace({ done, total, unit }: Progress, seconds: number): string {
  if (done === 0 || seconds <= 0) return "starting";
  const left = ((total - done) * seconds) / done;
  const time = left >= 120 ? `${formatFixed(left / 60, 0)} min` : `${Math.ceil(left)} s`;
  return `${compact(done / seconds)} ${unit}/s, ${time} left`;
}

/**
 * A one-line bar on standard error, if that is a terminal.
 * It is drawn directly, as loading Ink would take longer than most counts do.
 */
export function createProgressBar(stream: NodeJS.WriteStream = process.stderr): ProgressBar {
  const start = performance.now();
  let lastDrawn = start;
  let isShown = false;
  return {
    update(progress) {
      const now = performance.now();
      if (!stream.isTTY || process.env.TERM === "dumb" || now - lastDrawn < 100) return;
      const share = progress.total > 0 ? Math.min(1, progress.done / progress.total) : 0;
      const bar = "█".repeat(Math.round(share * 20)).padEnd(20, "░");
      const pace = describePace(progress, (now - start) / 1000);
      const line = `${printable(progress.label)} ${bar} ${Math.floor(share * 100)}%  ${pace}`;
      stream.write(`\r${line.slice(0, (stream.columns || 80) - 1)}\x1b[K`);
      lastDrawn = now;
      isShown = true;
    },
    clear() {
      if (isShown) stream.write("\r\x1b[K");
      isShown = false;
    },
  };
}
