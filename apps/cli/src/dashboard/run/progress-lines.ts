import { formatNumber } from "@areaframe/base";
import type { Progress } from "@areaframe/jobs";
import { useEffect, useState } from "react";
import { describePace } from "../../progress.ts";
import { bold, colors, dim, type Line } from "../ui/line.ts";

/** A run of this many seconds is not given up, or its result left unsaved, without a question. */
export const longRun = 5;

/** The seconds since the screen opened. While `isRunning`, it redraws the screen five times a second. */
export function useSeconds(isRunning: boolean): number {
  const [start] = useState(() => performance.now());
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    if (!isRunning) return;
    const timer = setInterval(() => setSeconds((performance.now() - start) / 1000), 200);
    return () => clearInterval(timer);
  }, [isRunning, start]);
  return seconds;
}

/** The latest report of a run, and its pace within the stage that it is in. */
export class ProgressMeter {
  private latest?: Progress;
  private stage = { started: performance.now(), done: 0 };

  readonly update = (progress: Progress): void => {
    const { latest } = this;
    const isSameStage = latest?.label === progress.label && latest.done <= progress.done;
    if (!isSameStage) this.stage = { started: performance.now(), done: progress.done };
    this.latest = progress;
  };

  lines(width: number, seconds: number): Line[] {
    const elapsed = [dim(`${Math.floor(seconds)} s so far`)];
    if (!this.latest) return [[], [bold("Working…")], elapsed];
    const { label, done, total, unit } = this.latest;
    const share = total > 0 ? Math.min(1, done / total) : 0;
    const length = Math.min(width - 6, 100);
    const filled = Math.round(share * length);
    const sinceStart = { label, unit, done: done - this.stage.done, total: total - this.stage.done };
    const pace =
      done < total ? describePace(sinceStart, (performance.now() - this.stage.started) / 1000) : "finishing";
    return [
      [],
      [bold(label)],
      [
        { text: "█".repeat(filled), color: colors.accent },
        dim("░".repeat(length - filled)),
        ` ${Math.floor(share * 100)}%`,
      ],
      [`${formatNumber(done)} of ${formatNumber(total)} ${unit}: ${pace}`],
      elapsed,
    ];
  }
}
