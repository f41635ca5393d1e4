import type { Result } from "@areaframe/base";
import { flatten } from "@areaframe/report/map";
import { fit } from "@areaframe/report/text";
import { detailsOf, kindOf } from "@areaframe/report/view";
import { type ReactElement, useMemo, useState } from "react";
import { useSession } from "../session.ts";
import { clamp, useCursor } from "../ui/cursor.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { beside, bold, colors, type Line } from "../ui/line.ts";
import { Picker } from "../ui/picker.tsx";
import { Screen, useRoom } from "../ui/screen.tsx";
import {
  describeArea,
  layersOf,
  type MappedArea,
  measureNames,
  measures,
  rankAreas,
  stepsOf,
} from "./map-layers.ts";
import { centreOf, cursorPaint, drawMap, noValuePaint, rasterize } from "./map-picture.ts";
import { swatch } from "./picture.ts";

const about =
  "Each shade holds about a fifth of the areas, and the key gives the least and the most in it. The area under the cursor has a ring around it. Small areas may be lost between pixels until you zoom in on the cursor.";

/** The areas shaded by a figure, beside the key and a list from the largest down. */
export function MapView({ result }: { result: Result }): ReactElement {
  const { open, hasColor } = useSession();
  const { width, height } = useRoom();
  const { map, names, layers } = useMemo(() => {
    const flat = flatten(detailsOf(result).outlines ?? []);
    return { map: flat, names: flat.outlines.map(({ area }) => area), layers: layersOf(result) };
  }, [result]);
  const [layer, setLayer] = useState(0);
  const [turn, setTurn] = useState(0);
  const [zoom, setZoom] = useState(1);
  const choices = measures[kindOf(result) === "evaluate" ? "evaluate" : "estimate"];
  const measure = choices[turn];
  const { ranked, steps, paints } = useMemo(() => {
    const ranked = rankAreas(layers[layer], measure);
    const steps = [...stepsOf(ranked)];
    const byArea = new Map(steps.flatMap(([paint, own]) => own.map(({ area }) => [area, paint] as const)));
    return { ranked, steps, paints: names.map((name) => byArea.get(name) ?? noValuePaint) };
  }, [layers, layer, measure, names]);

  const key: Line[] = steps.flatMap(([paint, own]) => {
    const [most, least] = [own[0].text, own[own.length - 1].text];
    return paint === noValuePaint
      ? []
      : [[swatch(paint, hasColor), least === most ? ` ${most}` : ` ${least} to ${most}`]];
  });
  if (paints.includes(noValuePaint)) key.push([swatch(noValuePaint, hasColor), " no value"]);
  const panelWidth = width < 110 ? 27 : 36;
  const [mapWidth, mapLines] = [width - panelWidth - 2, height - 2];
  const cursor = useCursor(ranked, Math.max(1, mapLines - key.length - 1));
  const { area, row } = ranked[cursor.index];
  const current = names.indexOf(area);
  const focus = zoom > 1 ? current : -1;
  const raster = useMemo(
    () =>
      rasterize(map, mapWidth, 2 * mapLines, zoom, focus < 0 ? [0.5, 0.5] : centreOf(map.outlines[focus])),
    [map, mapWidth, mapLines, zoom, focus],
  );
  const picture = useMemo(
    () => drawMap(raster, names, paints, current, hasColor),
    [raster, names, paints, current, hasColor],
  );

  const draw = ({ area: name, text }: MappedArea): Line => [
    `${fit(name, Math.max(4, panelWidth - 4 - text.length))} ${text}`,
  ];
  const lines = [
    [
      {
        text: `${layers[layer].name}: ${measureNames[measure]}${zoom > 1 ? ` (zoom ×${zoom})` : ""}`,
        color: colors.accent,
        bold: true,
      },
    ],
    ...beside(picture, mapWidth, [...key, [], ...cursor.lines(draw)]).slice(0, mapLines),
    [
      swatch(cursorPaint, hasColor),
      bold(` ${fit(area, 24).trimEnd()}`),
      `: ${describeArea(result, row)}${current < 0 ? "; no outline" : ""}`,
    ],
  ];

  /** Shows other figures, with the cursor on the same area. */
  const change = (nextLayer: number, nextTurn: number): void => {
    setLayer(nextLayer);
    setTurn(nextTurn);
    cursor.moveTo(rankAreas(layers[nextLayer], choices[nextTurn]).findIndex((other) => other.area === area));
  };
  const find = (): void =>
    open(
      <Picker
        title="Find an area"
        names={ranked.map((other) => other.area)}
        onPick={([i]) => cursor.moveTo(i)}
      />,
    );
  const chooseLayer = (): void =>
    open(
      <Picker
        title="Map of"
        names={layers.map(({ name }) => name)}
        chosen={[layer]}
        onPick={([i]) => change(i, turn)}
      />,
    );
  const keys: Binding[] = [
    ...cursor.keys,
    bind("/", "find", find),
    bind("m", `show ${measureNames[choices[1 - turn]]}`, () => change(layer, 1 - turn)),
    ...(layers.length > 1 ? [bind("t", `maps (${layers.length})`, chooseLayer)] : []),
    {
      on: ["+", "=", "-"],
      hint: ["+-", "zoom"],
      run: (sign) => setZoom(clamp(sign === "-" ? zoom / 2 : zoom * 2, 1, 64)),
    },
  ];
  return <Screen {...{ about, lines, keys }} />;
}
