import { existsSync } from "node:fs";
import { join, normalize, resolve, sep } from "node:path";
import { AreaframeError, isAddress } from "@areaframe/base";
import { fit } from "@areaframe/report/text";
import { type ReactElement, useMemo } from "react";
import { useSession } from "../session.ts";
import { placeIn, useCursor } from "../ui/cursor.ts";
import { colors, dim, type Line, padded, paragraph } from "../ui/line.ts";
import { Screen } from "../ui/screen.tsx";
import { matcher, useTextInput } from "../ui/text-input.ts";
import { type Entry, entriesOf, expandHome, pathFrom } from "./paths.ts";

interface FilePickerProps {
  title: string;
  description: string;
  /** The folder to start in. */
  folder?: string;
  /** The names of the likely files, which are listed first. Any other may be chosen. */
  likely: RegExp;
  /** Whether a folder is itself something to choose. */
  takesFolder?(path: string): boolean;
  /** Whether a typed name may stand for several files. */
  takesWildcard?: boolean;
  /** It closes the picker, or throws to refuse the file. */
  onPick(path: string): unknown;
}

function asFolder(path: string): string {
  const plain = normalize(`${path}${sep}`);
  return plain === `.${sep}` ? "" : plain;
}

/** Finds a file by walking through folders, or by typing its path or address. */
export function FilePicker(props: FilePickerProps): ReactElement {
  const { title, description, folder: start = ".", likely, takesFolder, takesWildcard, onPick } = props;
  const { width, height } = useSession();
  const input = useTextInput(asFolder(start), () => cursor.moveTo(0));
  // An address replaces the folder that the picker started in.
  const address = /https?:\/\/.*/i.exec(input.text)?.[0].trim();
  const typed = expandHome(input.text);
  const cut = Math.max(typed.lastIndexOf("/"), typed.lastIndexOf(sep)) + 1;
  const [folder, part] = [typed.slice(0, cut), typed.slice(cut)];
  const entries = useMemo(() => entriesOf(folder || "."), [folder]);
  const matches = matcher(part);
  const rank = ({ name, isFolder }: Entry): number =>
    name === part ? 0 : name === ".." ? 3 : isFolder ? 2 : likely.test(name) ? 1 : 4;
  const shown = [...entries, ...(existsSync(folder || ".") ? [{ name: "..", isFolder: true }] : [])]
    .filter(({ name }) => matches(name) && (!/^\.[^.]/.test(name) || part.startsWith(".")))
    .sort((a, b) => rank(a) - rank(b));
  const head = [...paragraph(description, width, {}, 3), [], input.line("Path: ", width)];
  const room = height - head.length - 1;
  const cursor = useCursor(shown, room);
  const { item } = cursor;
  const path = item ? join(folder, item.name) : typed;

  const complete = (): void => input.setText(item?.isFolder ? asFolder(path) : path);
  // A sheet, a layer or a band follows its file's name, as in book.xlsx#Frame.
  const isTaken =
    existsSync(path.replace(/(?<=\.\w+)#[^/\\]+$/, "")) || (takesWildcard && path.includes("*"));
  const accept = (): unknown => {
    if (isAddress(address)) return onPick(address);
    if (!isTaken && !existsSync(path))
      throw new AreaframeError("input", `There is no file ${path}. Check the path.`);
    return item?.isFolder && !takesFolder?.(path) ? complete() : onPick(pathFrom(".", path) || ".");
  };
  // A path from the root, or from home, replaces the folder that the picker started in.
  const onType = (character: string): void =>
    part === "" && /[/~]/.test(character) && !/https?:\//i.test(typed)
      ? input.setText(character)
      : input.onType(character);
  const draw = ({ name, isFolder }: Entry): Line => {
    const text = fit(isFolder ? name + sep : name, width - 2).trimEnd();
    return [isFolder ? { text, color: colors.accent } : { text, dim: !likely.test(name) }];
  };
  const list = shown.length
    ? cursor.lines(draw)
    : [
        [
          dim(
            address
              ? "  Enter takes this address."
              : isTaken && part
                ? "  Enter takes this name."
                : "  Nothing matches.",
          ),
        ],
      ];
  const place = address
    ? []
    : [dim(fit(`  ${placeIn(shown.length, cursor.index)} in ${resolve(folder)}`, width))];
  return (
    <Screen
      title={title}
      about="Type part of a name to narrow the list, or type or paste a whole path or address. A sheet or layer follows its file, as in book.xlsx#Frame. Choose .. for the folder above."
      lines={[...head, ...padded(list, room), place]}
      onType={onType}
      keys={[
        ...cursor.keys,
        { on: ["enter"], hint: ["enter", "choose"], run: accept },
        { on: ["tab"], hint: ["tab", "complete"], run: complete },
        ...input.keys,
      ]}
    />
  );
}
