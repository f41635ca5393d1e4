import {
  addressBeside,
  fileNameOf,
  folderOf,
  type InputFile,
  isAddress,
  printable,
  quote,
  type Source,
} from "@areaframe/base";
import { rasterFault } from "./faults.ts";
import type { Layer } from "./tiff-band.ts";

const fromRoot = /^([/\\]|[a-z]:)/i;

/** Finds the files that a VRT names. Only a VRT on disk may name a file on disk. */
export class TileFinder {
  private readonly vrt: Source;
  /** By their names in lower case. An upload has no folders. */
  private readonly uploads: Map<string, InputFile>;
  private readonly namedAs = new Map<InputFile, string>();

  constructor(vrt: Source, uploads: readonly Source[]) {
    this.vrt = vrt;
    this.uploads = new Map(
      uploads.map(({ name, reference }) => [fileNameOf(name).toLowerCase(), reference as InputFile]),
    );
  }

  find(written: string, isBesideVrt: boolean): Layer["file"] {
    const { name: vrt, reference } = this.vrt;
    const name = written.replace(/^\/vsicurl(_streaming)?\//, "");
    if (isAddress(name)) return name;
    if (/^(\/vsi|\w{2,}:|<)/.test(name)) {
      const problem = `names ${quote(name)}, which is neither a file nor an http(s) address. Make it again from the tiles' paths or https addresses.`;
      throw rasterFault(vrt, problem);
    }
    const isBeside = isBesideVrt && !fromRoot.test(name);
    const steps = name.split(/[/\\]/);
    if ("path" in reference) return isBeside ? folderOf(vrt) + steps.join("/") : name;
    if (!("address" in reference)) return this.upload(name);
    if (isBeside) return addressBeside(reference.address, steps.map(encodeURIComponent).join("/"));
    const problem = `names the local file ${quote(name)}, which a VRT at an address may not. Download the VRT, and correct its paths.`;
    throw rasterFault(vrt, problem);
  }

  /** A tile that was not given is missed only if it is touched. */
  private upload(name: string): Layer["file"] {
    const file = this.uploads.get(fileNameOf(name).toLowerCase());
    if (!file) return { lacking: printable(name) };
    const other = this.namedAs.get(file) ?? name;
    this.namedAs.set(file, name);
    if (other === name) return file;
    const problem = `names both ${quote(other)} and ${quote(name)}, which cannot be told apart without their folders. Give the tiles names of their own.`;
    throw rasterFault(this.vrt.name, problem);
  }
}
