import { bytesOf, decode, encode, refuseIfTooLarge } from "./client.js";
import type { Report } from "./contract.js";

const packedName = /\.(gz|bz2|zst|zip|tar|tgz)$/i;

/** One open file: what came in, and what it says now. */
export class Sheet {
  text: string;
  /** It is undefined while the text or the settings are newer than the last check. */
  report: Report | undefined;
  warnings: string[] = [];
  failure: string | undefined;

  private constructor(
    readonly name: string,
    private readonly original: Uint8Array,
    private readonly originalText: string,
  ) {
    this.text = originalText;
  }

  static ofText(name: string, text: string): Sheet {
    return new Sheet(name, bytesOf(text), text);
  }

  static async ofFile(file: File): Promise<Sheet> {
    refuseIfTooLarge(file.name, file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    return new Sheet(file.name, bytes, packedName.test(file.name) ? "" : await decode(bytes));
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
