declare module "saxen" {
  export class Parser {
    on(event: "openTag", handler: (name: string, attributes: () => Record<string, string>) => void): void;
    on(event: "closeTag" | "text" | "cdata", handler: (text: string) => void): void;
    on(event: "error" | "warn", handler: (error: Error) => void): void;
    parse(xml: string): void;
  }

  export function decode(text: string): string;
}
