import { dirname } from "node:path";
import { AreaframeError, sentence, shownAddress } from "@areaframe/base";
import { commandLine, type Field, fieldsOf, isInput, type Job, parseOptions, pathIn } from "@areaframe/jobs";
import { fit, widthOf } from "@areaframe/report/text";
import { type ReactElement, useMemo, useState } from "react";
import { JobRun } from "../run/job-run.tsx";
import { explain, useSession } from "../session.ts";
import { commandBlock } from "../ui/command-block.ts";
import { placeIn, useCursor } from "../ui/cursor.ts";
import { type Binding, bind } from "../ui/keys.ts";
import { bold, colors, dim, type Line, padded, paragraph } from "../ui/line.ts";
import { Pager } from "../ui/pager.tsx";
import { Picker } from "../ui/picker.tsx";
import { Question } from "../ui/question.tsx";
import { Screen } from "../ui/screen.tsx";
import { editorFor, isList, labelOf } from "./field-editor.tsx";
import type { Options } from "./paths.ts";

const labelWidth = 24;

/** The options that must be given: the job's own, and those that go with any that has been. */
function neededOptions(job: Job, options: Options): Set<string> {
  const companions = Object.entries(job.needs ?? {}).flatMap(([name, others]) =>
    options[name] ? others : [],
  );
  return new Set([...fieldsOf(job).flatMap(({ name, required }) => (required ? name : [])), ...companions]);
}

/** A form's first options: those that it starts with, the required ones, and the usual files that hold their columns. */
function orderOf(job: Job, initial: Options): Field[] {
  const fields = fieldsOf(job);
  const holders = fields.flatMap(({ required, of = [] }) => (required ? of : []));
  const rank = ({ name, required, isUsual }: Field): number =>
    required || name in initial || (isUsual && holders.includes(name)) ? 2 : Number(isUsual);
  return fields.sort((a, b) => rank(b) - rank(a));
}

/** A job's options, each to be picked or typed, over the command that they make. It opens as it was left. */
export function Form({ job, initial }: { job: Job; initial: Options }): ReactElement {
  const { width, height, open, notify, whileBusy, forms } = useSession();
  const [options, setOptions] = useState(forms.get(initial) ?? initial);
  const [lastFile, setLastFile] = useState(() =>
    pathIn(
      fieldsOf(job).find(({ name }) => name === job.argument) ?? {},
      String([options[job.argument] ?? "."].flat()[0]),
    ),
  );
  const fields = useMemo(() => orderOf(job, initial), [job, initial]);
  const needed = neededOptions(job, options);
  // An option that came into sight stays there.
  const [unfolded, setUnfolded] = useState(Object.keys(options));
  const rowsWith = (names: string[]): (Field | undefined)[] => [
    // The first row, which is no field, runs the job.
    undefined,
    ...fields.filter(
      ({ name, isUsual }) => isUsual || name in initial || needed.has(name) || names.includes(name),
    ),
  ];
  const rows = rowsWith(unfolded);
  const folded = fields.filter((other) => !rows.includes(other));
  const lacks = (field?: Field): boolean =>
    !!field && needed.has(field.name) && options[field.name] === undefined;
  const command = commandLine(job, options);
  const commandLines = paragraph(command, width, { color: colors.accent }, Math.floor(height / 5));
  const room = Math.min(rows.length, height - commandLines.length - 4);
  const cursor = useCursor(rows, room, Object.keys(options).length ? 0 : 1);
  const field = cursor.item;

  const fill = (all: Options): void => {
    forms.set(initial, all);
    setOptions(all);
  };
  const set = ({ name }: Field, value: unknown): void => {
    setUnfolded((names) => [...new Set([...names, ...needed])]);
    const { [name]: _, ...others } = options;
    fill(value === undefined ? others : { ...others, [name]: value });
  };
  const goTo = (name: string): void => {
    setUnfolded((names) => [...names, name]);
    cursor.moveTo(rowsWith([...unfolded, name]).findIndex((row) => row?.name === name));
  };
  const showFault = (error: unknown): void => {
    const option = error instanceof AreaframeError ? error.place.option : undefined;
    if (option && option in job.options) goTo(option);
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
      const file = String([value].flat().at(-1));
      if (isInput(edited) && !/https?:\/\//i.test(file)) setLastFile(pathIn(edited, file));
      set(edited, value);
      if (edited === field && lacks(edited) && value !== undefined && !edited.isNamed)
        cursor.moveTo(cursor.index + 1);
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
    const shown = fit(text, width - labelWidth - 2).trimEnd();
    // Few maps have tiles, but rules, layers and rounds of labels mostly come several at a time.
    const hint = isList(row) && (row.kind !== "raster" || row.isNamed) ? "  + adds another" : "";
    const fits = widthOf(shown + hint) <= width - labelWidth - 2;
    return [bold(label), { text: shown, color: colors.good }, dim(fits ? hint : "")];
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
  const chooseMore = (): void => {
    const names = folded.map((other) => `${fit(labelOf(job, other), labelWidth)}${other.description}`);
    const pick = ([at]: number[]): Promise<void> => {
      goTo(folded[at].name);
      return edit(folded[at]);
    };
    open(<Picker title={`${job.name}: more options`} names={names} onPick={pick} />);
  };
  const keys: Binding[] = [
    ...cursor.keys,
    { on: ["enter"], hint: ["enter", field ? "change" : "run"], run: () => (field ? edit(field) : run()) },
    bind("r", "run", run),
    ...(folded.length ? [bind("m", "more options", chooseMore)] : []),
    bind("c", "whole command", showCommand),
  ];
  if (field && options[field.name] !== undefined) {
    const others = isList(field) ? [options[field.name]].flat().slice(0, -1) : [];
    const clear = (): void => set(field, others.length ? others : undefined);
    keys.push(bind("backspace", others.length ? "drop the last" : "clear", clear));
    const noun = field.kind === "raster" && !field.isNamed ? "a tile" : "another";
    if (isList(field)) keys.push(bind("+", `add ${noun}`, () => edit(field, true)));
  } else if (!field && commandLine(job, initial) !== command) {
    const reset = <Question text="Take back every change to this form?" onYes={() => fill(initial)} />;
    keys.push(bind("backspace", "start again", () => open(reset)));
  }
  return <Screen title={job.name} about={job.description} lines={lines} keys={keys} />;
}
