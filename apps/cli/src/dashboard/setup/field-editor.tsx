import { AreaframeError, sentence, shownAddress } from "@areaframe/base";
import { columnNames, type Field, fieldsOf, isInput, type Job, parseOptions } from "@areaframe/jobs";
import { fileHost } from "@areaframe/runner";
import type { ReactElement } from "react";
import { explain, useSession } from "../session.ts";
import { Picker } from "../ui/picker.tsx";
import { Prompt } from "../ui/prompt.tsx";
import { FilePicker } from "./file-picker.tsx";
import type { Options } from "./paths.ts";

export interface EditorProps {
  job: Job;
  field: Field;
  options: Options;
  /** Where to start looking for a file. */
  folder: string;
  /** Whether the value will join those that the option has. */
  isAdding?: boolean;
  /** Called once the editor has closed, with nothing for an option that is now left out. */
  onChange(value: unknown): void;
}

/** The names of the files that suit an input. Any file suits one of another kind. */
const likelyNames: Record<string, RegExp | undefined> = {
  table: /(?<!\.design)\.(csv|tsv|txt|xlsx|json|geojson|parquet)$/i,
  polygons: /(?<!\.design)\.(geojson|json|gpkg|shp|zip|kml|kmz|fgb)$/i,
  raster: /\.(tiff?|vrt)$/i,
  result: /\.json$/i,
};

/** An option as the command line writes it. */
export function labelOf(job: Job, { name, flag }: Field): string {
  return name === job.argument ? name.toUpperCase() : flag;
}

/** Whether an option holds a list of files or lines, each of which is given on its own. */
export function isList(field: Field): boolean {
  return !!field.isLines || (isInput(field) && !!field.multiple);
}

/** The screen that asks for one option, in the way that suits its kind. */
export async function editorFor(props: EditorProps): Promise<ReactElement> {
  const { field } = props;
  if (field.kind === "column") return columnEditor(props);
  if (isList(field)) return <ListEditor {...props} />;
  if (field.choices) return <NameEditor {...props} names={field.choices} />;
  return isInput(field) ? <FileEditor {...props} /> : <TextEditor {...props} />;
}

/** Offers the columns of the files that may hold the option, or else lets the name be typed. */
async function columnEditor(props: EditorProps): Promise<ReactElement> {
  const { job, field, options } = props;
  const inputs = (field.of ?? []).flatMap((name) => fieldsOf(job).filter((input) => input.name === name));
  const given = inputs.filter(({ name }) => options[name] !== undefined);
  if (given.length === 0) {
    const labels = inputs.map((other) => labelOf(job, other)).join(" or ");
    return (
      <TextEditor {...props} why={`Choose the file for ${labels} first, and its columns are listed here.`} />
    );
  }
  return Promise.all(given.map((input) => columnNames(input, options, fileHost()))).then(
    (names) => <NameEditor {...props} names={[...new Set(names.flat())]} />,
    (error) => <TextEditor {...props} why={`The columns cannot be listed. ${explain(error)}`} />,
  );
}

function FileEditor({ job, field, options, folder, isAdding, onChange }: EditorProps): ReactElement {
  const { open, close } = useSession();
  const { title, description } = headingOf(job, field);
  const [former] = isAdding ? [] : (/^[^=/\\]+(?==)/.exec(String(options[field.name] ?? "")) ?? []);
  const askName = (path: string): void => {
    const accept = (text: string): void => {
      const [, own, band = ""] = /^([^=/\\#]+)(#\d+)?$/.exec(text) ?? [];
      if (!own) throw new AreaframeError("usage", "Give a name with no =, / or \\ in it.");
      close();
      onChange(`${own}=${path}${band}`);
    };
    open(
      <Prompt
        title={title}
        description={`The name by which rules call ${path}. Tiles share one, and cover#3 takes the third band.`}
        label="Name"
        initial={former ?? (isAdding ? "after" : "before")}
        onAccept={accept}
      />,
    );
  };
  const pick = (path: string): void => {
    close();
    (field.isNamed ? askName : onChange)(path);
  };
  return (
    <FilePicker
      title={title}
      description={
        field.isNamed ? "Choose one map, and then name it. The first gives the grid." : description
      }
      folder={folder}
      likely={likelyNames[field.kind] ?? /./}
      takesWildcard={field.kind === "raster"}
      onPick={pick}
    />
  );
}

function headingOf(job: Job, field: Field): { title: string; description: string } {
  return { title: `${job.name} ${labelOf(job, field)}`, description: sentence(field.description) };
}

function NameEditor({
  job,
  field,
  options,
  names,
  onChange,
}: EditorProps & { names: readonly string[] }): ReactElement {
  const value = options[field.name] ?? field.default;
  const current = Array.isArray(value)
    ? value.map(String)
    : field.multiple
      ? String(value).split(",")
      : [String(value)];
  return (
    <Picker
      {...headingOf(job, field)}
      names={names}
      multiple={field.multiple}
      chosen={current.map((name) => names.indexOf(name)).filter((i) => i >= 0)}
      onOther={field.choices ? undefined : onChange}
      onPick={(chosen) => onChange(field.multiple ? chosen.map((i) => names[i]) : names[chosen[0]])}
    />
  );
}

/** Asks for a new item, or changes one of those given and keeps the others. A line that is emptied is taken out. */
function ListEditor(props: EditorProps): ReactElement {
  const { job, field, options, isAdding, onChange } = props;
  const { open } = useSession();
  const items = [options[field.name] ?? []].flat().map(String);
  const editorOf = (at: number): ReactElement => {
    const replace = (item: unknown): void => {
      const all = items.toSpliced(at, 1, ...(item === undefined ? [] : [String(item)]));
      onChange(all.length > 1 || (all.length && field.isLines) ? all : all[0]);
    };
    const Editor = field.isLines ? TextEditor : FileEditor;
    return <Editor {...props} options={{ [field.name]: items[at] }} onChange={replace} />;
  };
  if (isAdding || items.length < 2) return editorOf(isAdding ? items.length : 0);
  return (
    <Picker
      title={headingOf(job, field).title}
      description="Choose the one to change."
      names={items.map(shownAddress)}
      onPick={([at]) => open(editorOf(at))}
    />
  );
}

function TextEditor({
  job,
  field,
  options,
  onChange,
  why = "",
}: EditorProps & { why?: string }): ReactElement {
  const { close } = useSession();
  const { title, description } = headingOf(job, field);
  const several = field.multiple && !field.isLines ? " Put commas between several." : "";
  const accept = (typed: string): void => {
    // The manual quotes a value for the shell.
    const text = typed.replace(/^'([^']*)'$/, "$1");
    const alone = { ...job, needs: {}, options: { [field.name]: field.schema } };
    if (text) parseOptions(alone, { [field.name]: text });
    close();
    onChange(text || undefined);
  };
  return (
    <Prompt
      title={title}
      description={`${description}${several} ${why}`}
      label={field.placeholder.replaceAll("'", "")}
      initial={String(options[field.name] ?? "")}
      onAccept={accept}
    />
  );
}
