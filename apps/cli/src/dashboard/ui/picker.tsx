import { fit } from "@areaframe/report/text";
import { type ReactElement, useState } from "react";
import { useSession } from "../session.ts";
import { placeIn, useCursor } from "./cursor.ts";
import type { Binding } from "./keys.ts";
import { dim, type Line, padded, paragraph } from "./line.ts";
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
  onPick(chosen: number[]): void;
}

/** Chooses one name or several from a list, which typing narrows. */
export function Picker({
  title,
  description,
  names,
  chosen = [],
  multiple,
  onPick,
}: PickerProps): ReactElement {
  const { width, height, close } = useSession();
  const [ticked, setTicked] = useState(multiple && chosen.length > 1 ? chosen : []);
  const input = useTextInput("", () => cursor.moveTo(0));
  const matches = matcher(input.text);
  const isExact = (i: number): number => Number(names[i].toLowerCase() === input.text.toLowerCase());
  const shown = [...names.keys()].filter((i) => matches(names[i])).sort((a, b) => isExact(b) - isExact(a));
  const head = [
    ...(description ? paragraph(description, width, {}, 3) : []),
    [],
    input.line("Find: ", width),
  ];
  const room = height - head.length - 1;
  const cursor = useCursor(shown, room, chosen[0]);
  const { item } = cursor;

  const accept = (): void => {
    const picked = ticked.length ? [...ticked] : item === undefined ? [] : [item];
    if (picked.length === 0) return;
    close();
    onPick(picked);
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
    fit(names[i], width - 6).trimEnd(),
  ];
  const list = shown.length ? cursor.lines(draw) : [[dim("  Nothing matches.")]];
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
