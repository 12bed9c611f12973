// The profile and the user's shapes, which the browser remembers.
import { fileOf, fromBase64 } from "./client.js";
import type { Options } from "./contract.js";
import { button, byId } from "./dom.js";

const storageKey = "biblint.profile";

interface Stored {
  profile: string;
  lenient: boolean;
  shapes: { name: string; bytes: string }[];
}

export class Settings {
  private readonly profile = byId("profile", HTMLSelectElement);
  private readonly lenient = byId("lenient", HTMLInputElement);
  private readonly shapes = new Map<string, Uint8Array>();

  /** `onChange` is told whether the browser will remember the change. */
  constructor(private readonly onChange: (isRemembered: boolean) => void) {
    this.recall();
    this.showShapes();
    this.profile.addEventListener("change", () => this.change());
    this.lenient.addEventListener("change", () => this.change());
  }

  get options(): Options {
    return { profile: this.profile.value as Options["profile"], shapes: Object.fromEntries(this.shapes), lenient: this.lenient.checked };
  }

  addShapes(name: string, bytes: Uint8Array): void {
    this.shapes.set(name, bytes);
    this.change();
  }

  private recall(): void {
    try {
      const stored = JSON.parse(localStorage.getItem(storageKey) ?? "null") as Stored | null;
      if (!stored) return;
      for (const { name, bytes } of stored.shapes) this.shapes.set(name, fromBase64(bytes));
      this.lenient.checked = stored.lenient;
      if ([...this.profile.options].some(({ value }) => value === stored.profile)) this.profile.value = stored.profile;
    } catch {
      // The browser allows no storage, or holds something else under the key.
    }
  }

  private remember(): boolean {
    const stored: Stored = { profile: this.profile.value, lenient: this.lenient.checked, shapes: [...this.shapes].map(fileOf) };
    try {
      localStorage.removeItem(storageKey); // an older profile must not come back in the place of one that is too large
      localStorage.setItem(storageKey, JSON.stringify(stored));
      return true;
    } catch {
      return false;
    }
  }

  private change(): void {
    this.showShapes();
    this.onChange(this.remember());
  }

  private showShapes(): void {
    const removal = (name: string): HTMLElement =>
      button(`Remove ${name}`, () => {
        this.shapes.delete(name);
        this.change();
        this.profile.focus();
      });
    byId("shape-files", HTMLSpanElement).replaceChildren(...[...this.shapes.keys()].map(removal));
  }
}
