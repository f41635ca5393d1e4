import * as Plot from "@observablehq/plot";
import { amountAxis, colors, numberTicks, rowLayout } from "./figure.ts";

export interface Bar {
  label: string;
  value: number | null;
  /** Drawn in grey. */
  isMuted?: boolean;
}

/** A bar for each label, with its value at its end. */
export function barPlot(bars: readonly Bar[], axis: string, format = numberTicks): Plot.PlotOptions {
  const place = { x: "value", y: (_: Bar, i: number): number => i };
  return {
    ...rowLayout(
      bars.map(({ label }) => label),
      56,
    ),
    marginRight: 84,
    x: amountAxis(axis, format),
    color: { type: "identity" },
    marks: [
      Plot.barX(bars, { ...place, fill: ({ isMuted }: Bar) => (isMuted ? colors.muted : colors.main) }),
      Plot.text(bars, {
        ...place,
        text: ({ value }: Bar) => (value === null ? "" : format(value)),
        textAnchor: "start",
        dx: 5,
      }),
    ],
  };
}
