import type { Result } from "@areaframe/base";
import { detailsOf, kindOf, tablesOf, withAreaLabels } from "@areaframe/report/view";
import { type ReactElement, useContext, useMemo, useState } from "react";
import { PlaceContext, useLossWarning, useSession } from "../session.ts";
import type { Options } from "../setup/paths.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { colors, type Line } from "../ui/line.ts";
import { Safeguard } from "../ui/safeguard.tsx";
import { TabsContext } from "../ui/screen.tsx";
import { EstimatorsView, placesOf, VarianceView } from "./comparison-views.tsx";
import { Export } from "./export.tsx";
import { GridView } from "./grid-view.tsx";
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
function viewsOf(result: Result): View[] {
  const { outlines, variables, grid, units } = detailsOf(result);
  const tables = tablesOf(result);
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
  /** What would be lost by leaving before it is exported. */
  loss?: string;
}

/** A result, in views that each keep their state once they have been seen. */
export function ResultScreen({ result, options, name, loss }: ResultScreenProps): ReactElement {
  const { open } = useSession();
  const { depth, isShown } = useContext(PlaceContext);
  const views = useMemo(() => viewsOf(withAreaLabels(result)), [result]);
  const [seen, setSeen] = useState([0]);
  const [isSaved, setIsSaved] = useState(false);
  useLossWarning(isSaved ? undefined : loss);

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
    bind("e", "export", () => open(<Export {...{ result, options }} onSaved={() => setIsSaved(true)} />)),
  ];
  const tabs: Line = views.map(({ name: view, isCaution }, i) => ({
    text: i === current ? `[${i + 1} ${view}]` : ` ${i + 1} ${view} `,
    bold: i === current || isCaution,
    color: isCaution ? colors.caution : i === current ? colors.accent : undefined,
  }));
  return (
    <TabsContext value={{ title: name ? `${result.job}: ${name}` : result.job, tabs, keys }}>
      {seen.map((view) => (
        <PlaceContext key={view} value={{ depth, isShown: isShown && view === current }}>
          <Safeguard>{views[view].screen}</Safeguard>
        </PlaceContext>
      ))}
    </TabsContext>
  );
}
