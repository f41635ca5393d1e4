/** `frame-size` becomes `frameSize`. */
export function optionName(words: string): string {
  return words.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
}

/** Words a sentence for the form: `--frame-size` becomes “frameSize”, and `--out` becomes saving. */
export function respell(text: string, isOption: (name: string) => boolean): string {
  return text
    .replace(/with --out (?=\S+\.\w)/g, "as ")
    .replace(/--out (\S+\.\w+) saves/g, "a file such as $1 holds")
    .replace(/(?<=run estimate \S+ with )--.*/, (flags) =>
      flags.replaceAll(" --", ", --").replace(/--[a-z-]+ /g, "$&set to "),
    )
    .replace(/(?<![^\s(])--([a-z]+(?:-[a-z]+)*)/g, (flag, words: string) =>
      isOption(optionName(words)) ? `“${optionName(words)}”` : flag,
    );
}
