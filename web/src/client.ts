// The page's side of the worker. internal/app/browser is the other side.
import type { Content, Options, RecordName, Report, Rule } from "./contract.js";

/** A browser's memory is limited, and a graph needs many times the size of its text. */
export const largestFile = 32 << 20;

/** report/record.go describes the fields. */
export interface Field {
  label: string;
  value?: string;
  isText?: boolean;
  isMissing?: boolean;
  types?: string[];
  fields?: Field[];
  findings?: string[];
}

export interface View extends RecordName {
  parts: Field[];
}

/** Its bytes are in Base64. */
interface SentFile {
  name: string;
  bytes: string;
  found?: boolean;
}

interface Request {
  action: "check" | "fix" | "decode" | "encode" | "rules" | "unpack" | "pack" | "join";
  text?: string;
  unsafe?: boolean;
  files?: SentFile[];
  reports?: Report[];
  format?: "json" | "html" | "csv";
}

/** The options that only the page uses. */
export interface PageOptions extends Options {
  found?: boolean;
  details?: boolean;
}

interface Response {
  error?: string;
  report: Report;
  rules: Rule[];
  views?: View[];
  files?: SentFile[];
  bytes?: string;
  text: string;
  fixed: number;
  warnings: string[];
}

export type WorkerMessage = { progress: number } | { answer: string } | { failure: string };

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

export function bytesOf(content: Content): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

export function refuseIfTooLarge(name: string, size: number): void {
  if (size > largestFile) {
    throw new Error(`${name} has ${Math.ceil(size / (1 << 20))} MB, and a browser can check at most ${largestFile >> 20} MB. Use the biblint command for it.`);
  }
}

export function fileOf([name, content]: [string, Content]): SentFile {
  const bytes = bytesOf(content);
  refuseIfTooLarge(name, bytes.length);
  const chunkSize = 0x8000;
  let binary = "";
  for (let start = 0; start < bytes.length; start += chunkSize) {
    binary += String.fromCharCode(...bytes.subarray(start, start + chunkSize));
  }
  return { name, bytes: btoa(binary) };
}

function exchange(request: string, onProgress: Options["onProgress"]): Promise<string> {
  const running = (worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" }));
  return new Promise((resolve, reject) => {
    const fail = (reason: string): void => {
      running.terminate();
      worker = undefined;
      reject(new Error(reason));
    };
    running.onerror = () => fail("The checker could not be started. Its files must be served over HTTP, from one folder.");
    running.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
      if ("progress" in data) onProgress?.(data.progress);
      else if ("answer" in data) resolve(data.answer);
      else fail(data.failure);
    };
    running.postMessage(request);
  });
}

/** Sends one request, after all earlier ones have been answered. */
export async function ask(request: Request, content: Content, options: PageOptions): Promise<Response> {
  const { profile, base, lenient, subclasses, details, found } = options;
  const shapes = Object.entries(options.shapes ?? {}).map(fileOf);
  const contexts = Object.entries(options.contexts ?? {}).map(fileOf);
  const file = { ...fileOf([options.name ?? "record", content]), found };
  const text = JSON.stringify({ ...request, file, settings: { profile, base, lenient, subclasses, shapes, contexts, details } });
  const answer = queue.then(() => exchange(text, options.onProgress));
  queue = answer.catch(() => undefined);
  const response = JSON.parse(await answer) as Response;
  if (response.error) throw new Error(response.error);
  response.warnings.forEach((warning) => options.onWarning?.(warning));
  return response;
}

export async function decode(bytes: Uint8Array): Promise<string> {
  return (await ask({ action: "decode" }, bytes, {})).text;
}

/** Writes a text in the encoding of the bytes that it came from. It fails if that would lose a character. */
export async function encode(text: string, original: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  return fromBase64((await ask({ action: "encode", text }, original, {})).bytes ?? "");
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
