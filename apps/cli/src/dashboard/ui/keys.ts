import { type Key, useInput } from "ink";
import { useCallback, useLayoutEffect, useRef, useState } from "react";

export interface Binding {
  /** Characters, or names such as "enter" and "pageUp". */
  on: string[];
  /** How the key is written, and what it does. Without it, the key goes unlisted. */
  hint?: [key: string, action: string];
  /** Lists it in the help alone. */
  isMinor?: boolean;
  run(key: string): unknown;
}

export interface Controls {
  keys: Binding[];
  /** Takes the characters that no binding does, where the screen has a text to type. */
  onType?(character: string): void;
  /** What the screen shows, for the help. */
  about?: string;
}

/** A key that is written as it is typed. */
export function bind(key: string, action: string, run: () => unknown): Binding {
  return { on: [key], hint: [key, action], run };
}

export function isCharacter(key: string): boolean {
  return /^\P{Cc}$/u.test(key);
}

const namedKeys: Partial<Record<keyof Key, string>> = {
  upArrow: "up",
  downArrow: "down",
  leftArrow: "left",
  rightArrow: "right",
  pageUp: "pageUp",
  pageDown: "pageDown",
  home: "home",
  end: "end",
  return: "enter",
  escape: "escape",
  backspace: "backspace",
  // Most terminals send Backspace as DEL.
  delete: "backspace",
};

const controlCharacters: Record<string, string> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\x7f": "backspace",
  "\b": "backspace",
  "\x03": "ctrl-c",
  "\x15": "ctrl-u",
};

/** Ink reports as one event whatever was typed or pasted since it last read. */
function keysOf(input: string, key: Key): string[] {
  const named = Object.entries(namedKeys).find(([flag]) => key[flag as keyof Key]);
  if (named) return [named[1]];
  if (key.tab) return [key.shift ? "shiftTab" : "tab"];
  if (key.ctrl) return [`ctrl-${input}`];
  const characters = [...input].map((character) => controlCharacters[character] ?? character);
  // Escape with another key close behind it arrives as that key with Alt.
  return key.meta ? ["escape", ...characters] : characters;
}

/**
 * Hands over keys one at a time, each once the screen has taken in the one before.
 * It returns whether more are waiting, as when a key is held down or a text is pasted.
 */
export function useKeys(handle: (key: string) => unknown): boolean {
  const [, setTurn] = useState(0);
  const queue = useRef({ handle, length: 0, last: Promise.resolve(), onDrawn: (): void => {} }).current;
  useLayoutEffect(() => {
    queue.handle = handle;
    queue.onDrawn();
  });
  const take = useCallback(
    async (key: string): Promise<void> => {
      queue.length--;
      await queue.handle(key);
      await new Promise<void>((resolve) => {
        queue.onDrawn = resolve;
        setTurn((turn) => turn + 1);
      });
    },
    [queue],
  );
  useInput(
    useCallback(
      (input, key) => {
        for (const name of keysOf(input, key)) {
          queue.length++;
          queue.last = queue.last.then(() => take(name));
        }
      },
      [queue, take],
    ),
  );
  return queue.length > 0;
}
