/** Words a sentence for the form: `--frame-size` becomes “frameSize”, and `--out` becomes saving. */
export function respell(text: string, isOption: (name: string) => boolean): string {
  return text
    .replace(/with --out (?=\S+\.\w)/g, "as ")
    .replace(/--out (\S+\.\w+) saves/g, "a file such as $1 holds")
    .replace(/(?<![^\s(])--([a-z]+(?:-[a-z]+)*)/g, (flag, words: string) => {
      const name = words.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
      return isOption(name) ? `“${name}”` : flag;
    });
}
