import { formatNumber, printable } from "@areaframe/base";
import { type PlotOptions, plot } from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { html, Markup } from "../html/markup.ts";

/** From Okabe and Ito's palette, which readers with any common colour blindness can tell apart. */
export const colors = {
  main: "#0072b2",
  second: "#e69f00",
  third: "#009e73",
  alert: "#d55e00",
  muted: "#8b95a1",
  none: "#e3e6ea",
  ink: "#1c2530",
};

export const fullWidth = 840;
export const halfWidth = 410;

export interface Figure {
  title: string;
  caption?: string;
  key?: { color: string; label: string }[];
  plot: PlotOptions;
  /** Folded away, under its title, until the reader opens it. */
  isDetail?: boolean;
}

export function drawFigure({ title, caption, key = [], plot: options, isDetail }: Figure): Markup {
  const { document } = parseHTML("<html><body></body></html>") as unknown as Window;
  const svg = plot({
    width: fullWidth,
    figure: false,
    document,
    ...options,
  });
  svg.setAttribute("role", "img");
  const figure = html`<figure${options.width === halfWidth && html` class="half"`}>
<figcaption>${!isDetail && html`<b>${title}</b>`}${caption && html`<span>${caption}</span>`}</figcaption>
${key.length > 0 && html`<div class="key">${key.map(({ color, label }) => html`<span><i style="background:${color}"></i>${label}</span>`)}</div>`}
${new Markup(svg.outerHTML)}
</figure>`;
  return isDetail ? html`<details><summary>${title}</summary>${figure}</details>` : figure;
}

/** A user's label, short enough for an axis. */
export function shortLabel(label: string, most = 30): string {
  const text = printable(label);
  return text.length > most ? `${text.slice(0, most - 9)}…${text.slice(-8)}` : text;
}

export const numberTicks = (value: number): string => formatNumber(value, 3);
export const percentTicks = (value: number): string => `${formatNumber(value * 100, 3)}%`;

/** The layout of a chart with a row for each label. Marks place themselves by the label's index. */
export function rowLayout(labels: readonly string[], most = 30): PlotOptions {
  const shown = labels.map((label) => shortLabel(label, most));
  return {
    height: 58 + 21 * labels.length,
    marginTop: 14,
    marginBottom: 44,
    marginRight: 44,
    marginLeft: 18 + 7 * Math.max(4, ...shown.map(({ length }) => length)),
    y: {
      type: "band",
      domain: [...labels.keys()],
      tickFormat: (i: number) => shown[i],
      label: null,
      tickSize: 0,
      padding: 0.25,
    },
  };
}

/** A horizontal axis of amounts or shares. */
export function amountAxis(
  label: string,
  tickFormat = numberTicks,
  ticks = 6,
): NonNullable<PlotOptions["x"]> {
  return {
    label: shortLabel(label, 60),
    labelAnchor: "center",
    labelArrow: "none",
    grid: true,
    nice: true,
    ticks,
    tickFormat,
  };
}
