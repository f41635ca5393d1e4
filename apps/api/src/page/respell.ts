/** Spells the flags in a sentence as the form spells them: `--frame-size` becomes “frameSize”. */
export function respell(text: string, isOption: (name: string) => boolean): string {
  return text.replace(/(?<![^\s(])--([a-z]+(?:-[a-z]+)*)/g, (flag, words: string) => {
    const name = words.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    return isOption(name) ? `“${name}”` : flag;
  });
}
