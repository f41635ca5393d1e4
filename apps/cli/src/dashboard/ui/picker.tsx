import { type ReactElement, useState } from "react";
import { useSession } from "../session.ts";
import { placeIn, useCursor } from "./cursor.ts";
import type { Binding } from "./keys.ts";
import { cutEnd, dim, type Line, padded, paragraph } from "./line.ts";
import { Screen } from "./screen.tsx";
import { matcher, useTextInput } from "./text-input.ts";

interface PickerProps {
  title: string;
  description?: string;
  names: readonly string[];
  /** The places in `names` of those that are chosen now. */
  chosen?: readonly number[];
  multiple?: boolean;
  /** Called with the places in `names`, once the picker has closed. */
  onPick(chosen: number[]): unknown;
  /** Takes a typed name that matches none of them. */
  onOther?(name: string): void;
}

/** Chooses one name or several from a list, which typing narrows. */
export function Picker({
  title,
  description,
  names,
  chosen = [],
  multiple,
  onPick,
  onOther,
}: PickerProps): ReactElement {
  const { width, height, close } = useSession();
  const [ticked, setTicked] = useState(multiple && chosen.length > 1 ? chosen : []);
  const input = useTextInput("", () => cursor.moveTo(0));
  const matches = matcher(input.text);
  const typed = input.text.toLowerCase();
  // The very name comes first, and then those whose first word has it.
  const rank = (i: number): number =>
    names[i].toLowerCase() === typed ? 0 : matches(names[i].split(" ")[0]) ? 1 : 2;
  const shown = [...names.keys()].filter((i) => matches(names[i])).sort((a, b) => rank(a) - rank(b));
  const head = [
    ...(description ? paragraph(description, width, {}, 3) : []),
    [],
    input.line("Find: ", width),
  ];
  const room = height - head.length - 1;
  const cursor = useCursor(shown, room, chosen[0]);
  const { item } = cursor;

  const accept = (): unknown => {
    const picked = ticked.length ? [...ticked] : item === undefined ? [] : [item];
    if (picked.length === 0 && !(onOther && typed)) return;
    close();
    return picked.length ? onPick(picked) : onOther?.(input.text);
  };
  const tick = (): void => {
    if (item === undefined) return;
    setTicked(ticked.includes(item) ? ticked.filter((i) => i !== item) : [...ticked, item]);
    input.setText("");
    cursor.moveTo(item);
  };
  const keys: Binding[] = [
    {
      on: ["enter"],
      hint: ["enter", ticked.length ? `take the ${ticked.length} ticked` : "choose"],
      run: accept,
    },
    ...(multiple ? [{ on: [" "], hint: ["space", "tick several"], run: tick } satisfies Binding] : []),
  ];
  const draw = (i: number): Line => [
    multiple ? (ticked.includes(i) ? "[x] " : "[ ] ") : "",
    cutEnd(names[i], width - (multiple ? 6 : 2)),
  ];
  const none = `  Nothing matches.${onOther && !ticked.length ? " Enter takes the name as it is typed." : ""}`;
  const list = shown.length ? cursor.lines(draw) : [[dim(none)]];
  const place = [dim(shown.length > room ? `  ${placeIn(shown.length, cursor.index)}` : "")];
  return (
    <Screen
      title={title}
      lines={[...head, ...padded(list, room), place]}
      keys={[...cursor.keys, ...keys, ...input.keys]}
      onType={input.onType}
    />
  );
}
