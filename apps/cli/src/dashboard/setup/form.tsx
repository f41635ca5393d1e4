import { dirname } from "node:path";
import { AreaframeError, printable, sentence, shownAddress } from "@areaframe/base";
import { commandLine, type Field, fieldsOf, isInput, type Job, parseOptions, pathIn } from "@areaframe/jobs";
import { fit } from "@areaframe/report/text";
import { type ReactElement, useMemo, useState } from "react";
import { foldCommand } from "../../fold-command.ts";
import { JobRun } from "../run/job-run.tsx";
import { explain, useSession } from "../session.ts";
import { placeIn, useCursor } from "../ui/cursor.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { bold, colors, dim, type Line, padded, paragraph, piecesOf } from "../ui/line.ts";
import { Pager } from "../ui/pager.tsx";
import { Screen } from "../ui/screen.tsx";
import { editorFor, labelOf } from "./field-editor.tsx";
import type { Options } from "./paths.ts";

const labelWidth = 24;

/** The options that must be given: the job's own, and those that go with any that has been. */
function neededOptions(job: Job, options: Options): Set<string> {
  const companions = Object.entries(job.needs ?? {}).flatMap(([name, others]) =>
    options[name] ? others : [],
  );
  return new Set([...fieldsOf(job).flatMap(({ name, required }) => (required ? name : [])), ...companions]);
}

/** The command in lines that a shell joins again, so that it can be copied from the screen. */
function commandBlock(command: string, width: number): Line[] {
  return foldCommand(command)
    .split("\n")
    .flatMap((line) => piecesOf(printable(line), width))
    .map((piece) => [piece]);
}

/** A job's options, each to be picked or typed, over the command that they make. */
export function Form({ job, initial }: { job: Job; initial: Options }): ReactElement {
  const { width, height, open, notify, whileBusy } = useSession();
  const [options, setOptions] = useState(initial);
  const [lastFile, setLastFile] = useState(() =>
    pathIn(
      fieldsOf(job).find(({ name }) => name === job.argument) ?? {},
      String([initial[job.argument] ?? "."].flat()[0]),
    ),
  );
  // The first row, which is no field, runs the job.
  const allRows = useMemo(() => {
    const rank = ({ name, required, isUsual }: Field): number =>
      required || name in initial ? 2 : Number(isUsual);
    return [undefined, ...fieldsOf(job).sort((a, b) => rank(b) - rank(a))];
  }, [job, initial]);
  const needed = neededOptions(job, options);
  const [showsAll, setShowsAll] = useState(false);
  const isFolded = (row?: Field): boolean => !!row && !row.isUsual && !(row.name in initial);
  const isOpen = showsAll || allRows.some((row) => row && isFolded(row) && needed.has(row.name));
  const rows = isOpen ? allRows : allRows.filter((row) => !isFolded(row));
  const lacks = (field?: Field): boolean =>
    !!field && needed.has(field.name) && options[field.name] === undefined;
  const command = commandLine(job, options);
  const commandLines = paragraph(command, width, { color: colors.accent }, Math.floor(height / 5));
  const room = Math.min(rows.length, height - commandLines.length - 4);
  const cursor = useCursor(rows, room, Object.keys(initial).length ? 0 : 1);
  const field = cursor.item;

  const set = ({ name }: Field, value: unknown): void => {
    // Options that came into sight stay there.
    setShowsAll(isOpen);
    const { [name]: _, ...others } = options;
    setOptions(value === undefined ? others : { ...others, [name]: value });
  };
  const showFault = (error: unknown): void => {
    const option = error instanceof AreaframeError ? error.place.option : undefined;
    const row = allRows.findIndex((other) => other && other.name === option);
    if (row >= rows.length) setShowsAll(true);
    if (row > 0) cursor.moveTo(row);
  };
  const run = (): void => {
    try {
      parseOptions(job, options);
      open(<JobRun job={job} prepare={async () => ({ options })} onFailure={showFault} />);
    } catch (error) {
      showFault(error);
      notify({ text: explain(error), isFault: true });
    }
  };
  const edit = async (edited: Field, isAdding = false): Promise<void> => {
    if (edited.kind === "boolean") return set(edited, options[edited.name] ? undefined : true);
    const onChange = (value: unknown): void => {
      if (isInput(edited) && !/https?:\/\//i.test(String(value))) setLastFile(pathIn(edited, String(value)));
      set(edited, isAdding ? [options[edited.name], value ?? []].flat() : value);
      if (lacks(edited) && value !== undefined && !edited.isNamed) cursor.moveTo(cursor.index + 1);
    };
    const load = (): Promise<ReactElement> =>
      editorFor({ job, field: edited, options, onChange, isAdding, folder: dirname(lastFile) });
    open(await (edited.kind === "column" ? whileBusy("Reading the columns…", load) : load()));
  };

  const draw = (row?: Field): Line => {
    if (!row) return [bold(rows.some(lacks) ? "Run (once the needed options are given)" : "Run")];
    const label = fit(labelOf(job, row), labelWidth);
    const value = options[row.name];
    if (lacks(row)) return [bold(label), { text: "needed", color: colors.caution }];
    if (value === undefined) return [label, dim(row.kind === "boolean" ? "no" : String(row.default ?? ""))];
    const text =
      value === true
        ? "yes"
        : [value]
            .flat()
            .map(String)
            .map(shownAddress)
            .join(row.isLines ? "; " : ", ");
    return [bold(label), { text: fit(text, width - labelWidth - 2).trimEnd(), color: colors.good }];
  };
  const place = room < rows.length ? ` ${placeIn(rows.length, cursor.index)} ` : "";
  const lines = [
    ...padded(cursor.lines(draw), room),
    [dim(`──${place}`.padEnd(width, "─"))],
    ...padded(paragraph(sentence(field?.description ?? job.summary), width, {}, 2), 2),
    [dim("── The same as a command ".padEnd(width, "─"))],
    ...commandLines,
  ];
  const showCommand = (): void =>
    open(<Pager title="The command" draw={(full) => [[], ...commandBlock(command, full)]} />);
  const keys: Binding[] = [
    ...cursor.keys,
    { on: ["enter"], hint: ["enter", field ? "change" : "run"], run: () => (field ? edit(field) : run()) },
    bind("r", "run", run),
    bind("c", "whole command", showCommand),
  ];
  if (rows.length < allRows.length)
    keys.splice(
      -1,
      0,
      bind("m", "more options", () => setShowsAll(true)),
    );
  if (field && options[field.name] !== undefined) {
    keys.push({ on: ["backspace"], hint: ["backspace", "clear"], run: () => set(field, undefined) });
    if (field.isLines) keys.push(bind("+", "add another", () => edit(field, true)));
    else if (isInput(field) && field.multiple)
      keys.push(
        bind("+", field.isNamed ? "add a layer" : field.kind === "raster" ? "add a tile" : "add a file", () =>
          edit(field, true),
        ),
      );
  }
  return <Screen title={job.name} about={job.description} lines={lines} keys={keys} />;
}
