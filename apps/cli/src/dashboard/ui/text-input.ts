import { printable } from "@areaframe/base";
import { widthOf } from "@areaframe/report/text";
import { useState } from "react";
import { clamp } from "./cursor.ts";
import type { Binding } from "./keys.ts";
import { bold, type Line } from "./line.ts";

export interface TextInput {
  text: string;
  setText(text: string): void;
  keys: Binding[];
  onType(character: string): void;
  /** The text after a label, with its start cut off if the cursor would be out of sight. */
  line(label: string, width: number): Line;
}

/** One line of text being typed. `onChange` is told of each edit. */
export function useTextInput(initial = "", onChange = (): void => {}): TextInput {
  const [{ characters, at }, setState] = useState({ characters: [...initial], at: [...initial].length });
  const edit = (from: number, to: number, added: string[] = []): void => {
    setState({
      characters: [...characters.slice(0, from), ...added, ...characters.slice(to)],
      at: from + added.length,
    });
    onChange();
  };
  const moves: Record<string, number> = { left: at - 1, right: at + 1, home: 0, end: Infinity };
  return {
    text: characters.join(""),
    setText: (text) => edit(0, Infinity, [...text]),
    onType: (character) => edit(at, at, [character]),
    keys: [
      // Within an address, ? starts the query, and does not ask for help.
      { on: /https?:\/\//i.test(characters.join("")) ? ["?"] : [], run: (key) => edit(at, at, [key]) },
      { on: ["backspace"], run: () => edit(Math.max(0, at - 1), at) },
      { on: ["ctrl-u"], hint: ["ctrl-u", "clear"], run: () => edit(0, Infinity) },
      {
        on: Object.keys(moves),
        run: (key) => setState({ characters, at: clamp(moves[key], 0, characters.length) }),
      },
    ],
    line(label, width) {
      let from = Math.max(0, at - width);
      const before = (): string => (from ? "…" : "") + characters.slice(from, at).join("");
      while (from < at && widthOf(printable(label + before())) > width - 2) from++;
      const cursor = { text: characters[at] ?? " ", inverse: true };
      return [bold(label), before(), cursor, characters.slice(at + 1).join("")];
    },
  };
}

/** Whether a name holds what was typed, whatever the case and the accents. */
export function matcher(typed: string): (name: string) => boolean {
  const fold = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = fold(typed);
  return (name) => fold(name).includes(wanted);
}
