import { AreaframeError, sentence } from "@areaframe/base";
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

const likelyNames: Record<string, RegExp> = {
  table: /\.(csv|tsv|txt|xlsx|json|parquet)$/i,
  polygons: /\.(geojson|json|gpkg|shp|zip)$/i,
  raster: /\.(tiff?|vrt)$/i,
  file: /./,
};

/** An option as the command line writes it. */
export function labelOf(job: Job, { name, flag }: Field): string {
  return name === job.argument ? name.toUpperCase() : flag;
}

/** The screen that asks for one option, in the way that suits its kind. */
export async function editorFor(props: EditorProps): Promise<ReactElement> {
  const { field } = props;
  if (field.kind === "column") return columnEditor(props);
  if (field.isLines) return <LinesEditor {...props} />;
  if (field.choices) return <NameEditor {...props} names={field.choices} />;
  return isInput(field) ? <FileEditor {...props} /> : <TextEditor {...props} />;
}

/** Offers the columns of the file that the option belongs to, or else lets the name be typed. */
async function columnEditor(props: EditorProps): Promise<ReactElement> {
  const { job, field, options } = props;
  const inputs = (field.of ?? []).flatMap((name) => fieldsOf(job).filter((input) => input.name === name));
  const input = inputs.find(({ name }) => options[name] !== undefined);
  if (!input) {
    const labels = inputs.map((other) => labelOf(job, other)).join(" or ");
    return (
      <TextEditor {...props} why={`Choose the file for ${labels} first, and its columns are listed here.`} />
    );
  }
  return columnNames(input, options, fileHost()).then(
    (names) => <NameEditor {...props} names={names} />,
    (error) => <TextEditor {...props} why={`The columns cannot be listed. ${explain(error)}`} />,
  );
}

function FileEditor({ job, field, folder, isAdding, onChange }: EditorProps): ReactElement {
  const { open, close } = useSession();
  const pick = (path: string): void => {
    close();
    const name = (text: string): void => {
      const [, own, band = ""] = /^([^=/\\#]+)(#\d+)?$/.exec(text) ?? [];
      if (!own) throw new AreaframeError("usage", "Give a name with no =, / or \\ in it.");
      close();
      onChange(`${own}=${path}${band}`);
    };
    const description =
      "The name by which rules call this map. Tiles share one, and cover#3 takes the third band.";
    const { title } = headingOf(job, field);
    if (!field.isNamed) onChange(path);
    else
      open(
        <Prompt
          title={title}
          description={description}
          label="Name"
          initial={isAdding ? "after" : "before"}
          onAccept={name}
        />,
      );
  };
  return (
    <FilePicker {...headingOf(job, field)} folder={folder} likely={likelyNames[field.kind]} onPick={pick} />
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
      onPick={(chosen) => onChange(field.multiple ? chosen.map((i) => names[i]) : names[chosen[0]])}
    />
  );
}

/** Asks for a new line, or changes one of those given. A line that is emptied is taken out. */
function LinesEditor(props: EditorProps): ReactElement {
  const { job, field, options, isAdding, onChange } = props;
  const { open } = useSession();
  const lines = isAdding ? [] : [options[field.name] ?? []].flat().map(String);
  const editorOf = (at: number): ReactElement => {
    const replace = (line: unknown): void => {
      const all = lines.toSpliced(at, 1, ...(line === undefined ? [] : [String(line)]));
      onChange(all.length ? all : undefined);
    };
    return <TextEditor {...props} options={{ [field.name]: lines[at] }} onChange={replace} />;
  };
  if (lines.length < 2) return editorOf(0);
  return <Picker {...headingOf(job, field)} names={lines} onPick={([at]) => open(editorOf(at))} />;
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
  const several = field.isLines ? " In the form, + adds another." : " Put commas between several.";
  const accept = (text: string): void => {
    const alone = { ...job, needs: {}, options: { [field.name]: field.schema } };
    if (text) parseOptions(alone, { [field.name]: text });
    close();
    onChange(text || undefined);
  };
  return (
    <Prompt
      title={title}
      description={`${description}${field.multiple ? several : ""} ${why}`}
      label={field.placeholder}
      initial={String(options[field.name] ?? "")}
      onAccept={accept}
    />
  );
}
