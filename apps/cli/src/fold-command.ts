/** A command broken before its flags into lines of about 80 columns, as a POSIX shell continues them. */
export function foldCommand(command: string): string {
  const lines = [""];
  // A flag inside quotes is part of a value, and follows an odd number of them.
  for (const part of command.split(/ (?=--(?:[^']*'[^']*')*[^']*$)/)) {
    const line = lines[lines.length - 1];
    if (line && line.length + part.length > 73) lines.push(part);
    else lines[lines.length - 1] = line ? `${line} ${part}` : part;
  }
  return lines.join(" \\\n    ");
}
