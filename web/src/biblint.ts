// The module for web editors. It needs worker.js and biblint.wasm beside it.
import { ask } from "./client.js";
import type { Content, Options, Report } from "./contract.js";

export type * from "./contract.js";

/** Checks a record in a worker. It rejects where the command would end with exit 2. */
export async function check(text: Content, options: Options = {}): Promise<Report> {
  return (await ask({ action: "check" }, text, options)).report;
}

/** Applies the safe fixes, or all of them, and returns the new text. */
export async function fix(text: Content, options: Options & { unsafe?: boolean } = {}): Promise<{ text: string; fixed: number }> {
  const response = await ask({ action: "fix", unsafe: options.unsafe }, text, options);
  return { text: response.text, fixed: response.fixed };
}
