// Runs the Go program, away from the page's own thread.
import "go-runtime";
import type { WorkerMessage } from "./client.js";

declare const Go: new () => { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> };
declare const biblintAnswer: (request: string, reply: (answer: string) => void) => void;

const send = (message: WorkerMessage): void => postMessage(message);

let checked = 0;
Object.assign(globalThis, {
  biblintProgress(): void {
    checked++;
    if (checked % 50 === 0) send({ progress: checked });
  },
});

async function start(): Promise<void> {
  const go = new Go();
  // Not instantiateStreaming, which needs the server to know the media type.
  const response = await fetch(new URL("biblint.wasm", import.meta.url));
  const { instance } = await WebAssembly.instantiate(await response.arrayBuffer(), go.importObject);
  void go.run(instance).then(() => send({ failure: "The checker has stopped, most likely for lack of memory. Use the biblint command for this file." }));
}

const started = start();

onmessage = ({ data }: MessageEvent<string>) => {
  checked = 0;
  started
    .then(() => biblintAnswer(data, (answer) => send({ answer })))
    .catch((error: unknown) => send({ failure: `The checker could not be run: ${String(error)}` }));
};
