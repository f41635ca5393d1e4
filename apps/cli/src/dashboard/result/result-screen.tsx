import { classEvaluationRows, type Result } from "@areaframe/base";
import {
  declarationOf,
  detailsOf,
  kindOf,
  tablesOf,
  type ViewTable,
  withAreaLabels,
  withClassTitles,
} from "@areaframe/report/view";
import { formatOfPath } from "@areaframe/runner";
import { type ReactElement, useContext, useMemo, useState } from "react";
import { longRun } from "../run/progress-lines.ts";
import { PlaceContext, useLossWarning, useSession } from "../session.ts";
import type { Options } from "../setup/paths.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { colors, type Line } from "../ui/line.ts";
import { Safeguard } from "../ui/safeguard.tsx";
import { TabsContext } from "../ui/screen.tsx";
import { EstimatorsView, placesOf, VarianceView } from "./comparison-views.tsx";
import { Export } from "./export.tsx";
import { GridView } from "./grid-view.tsx";
import { keepsakeOf } from "./keeping.ts";
import { MapView } from "./map-view.tsx";
import { NotesView } from "./notes-view.tsx";
import { ScatterView } from "./scatter-view.tsx";
import { TableView } from "./table-view.tsx";

interface View {
  name: string;
  screen: ReactElement;
  isCaution?: boolean;
}

/** The views that a result has something to show in. */
function viewsOf(given: Result): View[] {
  const isRehearsal = declarationOf(given).rows.name === classEvaluationRows.name;
  const result = isRehearsal ? withClassTitles(given) : given;
  const { outlines, variables, grid, units } = detailsOf(result);
  // As the command prints them, and then the details.
  const rank = ({ isDetail, isWhole }: ViewTable): number => (isDetail ? 2 : Number(isWhole ?? false));
  const tables = tablesOf(given).sort((a, b) => rank(a) - rank(b));
  const places = ["estimate", "evaluate"].includes(kindOf(result)) ? placesOf(result) : [];
  const compared = places.filter(({ rows }) => rows.length > 1);
  const split = places.filter(({ rows }) => rows.some(({ components }) => components));
  const fits = variables?.filter(({ scatter }) => scatter?.points?.length) ?? [];
  const { length: warnings } = result.warnings;
  const views = [
    tables.length > 0 && { name: "Table", screen: <TableView result={result} tables={tables} /> },
    !!outlines?.length &&
      places.some(({ rows }) => rows[0].area !== null) && {
        name: "Map",
        screen: <MapView result={result} />,
      },
    !!grid &&
      !!units?.length &&
      units[0].row !== null && { name: "Grid", screen: <GridView result={result} /> },
    compared.length > 0 && {
      name: "Estimators",
      screen: <EstimatorsView result={result} places={compared} />,
    },
    fits.length > 0 && { name: "Scatter", screen: <ScatterView fits={fits} /> },
    split.length > 0 && { name: "Variance", screen: <VarianceView result={result} places={split} /> },
    {
      name: warnings ? `Warnings (${warnings})` : "Notes",
      screen: <NotesView result={result} />,
      isCaution: warnings > 0,
    },
  ];
  return views.filter((view) => view !== false);
}

interface ResultScreenProps {
  result: Result;
  /** Those that the job ran with, as they would be given from the working directory. */
  options: Options;
  /** The file or the batch's job that it came from. */
  name?: string;
  /** How long its job took, if it has just run and so is in no file. */
  seconds?: number;
}

/** What would be lost by leaving a new result, of which these files are saved. */
function lossOf(result: Result, seconds: number, saved: readonly string[]): string | undefined {
  const keepsake = keepsakeOf(result);
  if (keepsake)
    return saved.some((path) => keepsake.formats.includes(formatOfPath(path))) ? undefined : keepsake.what;
  return seconds >= longRun && saved.length === 0
    ? `This result, which took ${Math.round(seconds)} s,`
    : undefined;
}

/** A result, in views that each keep their state once they have been seen. */
export function ResultScreen({ result, options, name, seconds }: ResultScreenProps): ReactElement {
  const { open } = useSession();
  const { depth, isShown } = useContext(PlaceContext);
  const views = useMemo(() => viewsOf(withAreaLabels(result)), [result]);
  const [seen, setSeen] = useState([0]);
  const [saved, setSaved] = useState<string[]>([]);
  const loss = seconds === undefined ? undefined : lossOf(result, seconds, saved);
  useLossWarning(loss && `${loss} is not saved. To export it, press n and then e.`);

  const [current] = seen;
  const show = (view: number): void => setSeen([view, ...seen.filter((other) => other !== view)]);
  const keys: Binding[] = [
    {
      on: ["tab", "shiftTab"],
      hint: ["tab", "next view"],
      run: (key) => show((current + (key === "tab" ? 1 : views.length - 1)) % views.length),
    },
    {
      on: views.map((_, i) => String(i + 1)),
      hint: [`1-${views.length}`, "go to a view"],
      isMinor: true,
      run: (key) => show(Number(key) - 1),
    },
    bind("e", "export", () =>
      open(<Export {...{ result, options, saved }} onSaved={(path) => setSaved([...saved, path])} />),
    ),
  ];
  const tabs: Line = views.map(({ name: view, isCaution }, i) => ({
    text: i === current ? `[${i + 1} ${view}]` : ` ${i + 1} ${view} `,
    bold: i === current || isCaution,
    color: isCaution ? colors.caution : i === current ? colors.accent : undefined,
  }));
  const title = `${result.job}${name ? `: ${name}` : ""}${loss ? " · not saved: e exports it" : ""}`;
  return (
    <TabsContext value={{ title, tabs, keys }}>
      {seen.map((view) => (
        <PlaceContext key={view} value={{ depth, isShown: isShown && view === current }}>
          <Safeguard>{views[view].screen}</Safeguard>
        </PlaceContext>
      ))}
    </TabsContext>
  );
}
