import type { ReactElement } from "react";
import { useSession } from "../session.ts";
import type { Binding } from "./keys.ts";
import { paragraph } from "./line.ts";
import { Screen } from "./screen.tsx";
import { type TextInput, useTextInput } from "./text-input.ts";

interface PromptProps {
  title: string;
  description: string;
  label: string;
  initial?: string;
  moreKeys?(input: TextInput): Binding[];
  /** It closes the prompt, or throws to refuse the text. */
  onAccept(text: string): unknown;
}

/** Asks for one line of text. */
export function Prompt({
  title,
  description,
  label,
  initial,
  moreKeys,
  onAccept,
}: PromptProps): ReactElement {
  const { width } = useSession();
  const input = useTextInput(initial);
  const accept: Binding = {
    on: ["enter"],
    hint: ["enter", "accept"],
    run: () => onAccept(input.text.trim()),
  };
  return (
    <Screen
      title={title}
      lines={[[], ...paragraph(description, width), [], input.line(`${label}: `, width)]}
      keys={[accept, ...(moreKeys?.(input) ?? []), ...input.keys]}
      onType={input.onType}
    />
  );
}
