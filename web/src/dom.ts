// Makes elements. All that comes from a record goes in as text.

export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...content: Child[]): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...content);
  return made;
}

export function button(label: Child, onClick: () => void, className = ""): HTMLButtonElement {
  const made = element("button", className, label);
  made.addEventListener("click", onClick);
  return made;
}

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
  return found;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A heading that can take the focus when its view opens. */
export function heading(...content: Child[]): HTMLElement {
  const made = element("h2", "", ...content);
  made.tabIndex = -1;
  return made;
}

/** A list that shows some of its items, and more on request. */
export function longList<T>(items: T[], atATime: number, show: (item: T) => HTMLElement, className = ""): HTMLElement {
  const list = element("ol", className);
  const more = button("", () => showMore().querySelector<HTMLElement>("button, summary")?.focus());
  function showMore(): HTMLElement {
    const shown = list.children.length;
    const added = items.slice(shown, shown + Math.max(atATime, shown)).map(show);
    list.append(...added);
    more.textContent = `Show more of the ${items.length.toLocaleString("en")}`;
    more.hidden = list.children.length === items.length;
    return added[0] ?? list;
  }
  showMore();
  return element("div", "", list, more);
}
