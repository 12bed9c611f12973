import { ask, bytesOf, decode, encode, fromBase64, type View } from "./client.js";
import type { Report } from "./contract.js";

const packedName = /\.(gz|bz2|zst|zip|tar|tgz)$/i;

/** One open file: what came in, and what it says now. */
export class Sheet {
  text: string;
  /** It is undefined while the text or the settings are newer than the last check. */
  report: Report | undefined;
  views: View[] = [];
  warnings: string[] = [];
  failure: string | undefined;

  private constructor(
    readonly name: string,
    private readonly original: Uint8Array,
    private readonly originalText: string,
    /** It is set if the file was in a folder or an archive. */
    readonly isFound = false,
  ) {
    this.text = originalText;
  }

  static ofText(name: string, text: string): Sheet {
    return new Sheet(name, bytesOf(text), text);
  }

  /** Returns a sheet for each member of a packed file. One that cannot be unpacked stays whole, so that its check says why. */
  static async ofBytes(name: string, bytes: Uint8Array, isFound: boolean): Promise<Sheet[]> {
    if (!packedName.test(name)) return [new Sheet(name, bytes, await decode(bytes), isFound)];
    const { files } = await ask({ action: "unpack" }, bytes, { name, found: isFound });
    if (!files) return [new Sheet(name, bytes, "", isFound)];
    const members = files.map(async (file) => {
      const content = fromBase64(file.bytes);
      return new Sheet(file.name, content, await decode(content), file.found);
    });
    return Promise.all(members);
  }

  forget(): void {
    this.report = undefined;
    this.failure = undefined;
  }

  get safeFixes(): number {
    return this.report?.findings.filter(({ fix }) => fix?.safe).length ?? 0;
  }

  get isPacked(): boolean {
    return packedName.test(this.name);
  }

  get isChanged(): boolean {
    return this.text !== this.originalText;
  }

  /** Returns the file in its own encoding. It fails if that cannot hold the text. */
  async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    return this.isChanged ? encode(this.text, this.original) : new Uint8Array(this.original);
  }
}
