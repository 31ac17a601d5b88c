/** The element of `page.html` with this id. */
export function byId(id: string): HTMLElement;
export function byId<E extends HTMLElement>(id: string, kind: new () => E): E;
export function byId(id: string, kind: new () => HTMLElement = HTMLElement): HTMLElement {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} "${id}"`);
  return element;
}

/** A new element. Strings go in as text. */
export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...content: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...content);
  return element;
}

/** A button with the attribute `data-NAME`. */
export function button(className: string, name: string, value: string, words = ""): HTMLElement {
  const element = make("button", className, words);
  element.setAttribute(`data-${name}`, value);
  return element;
}

export function closeDialogs(): void {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}

/** The target of an event, or the nearest element around it, that fits a selector. */
export function around(event: Event, selector: string): HTMLElement | null {
  return event.target instanceof Element ? event.target.closest<HTMLElement>(selector) : null;
}

/** Calls `handle` at each click on an element with the attribute `data-NAME`. `clicks` is 2 for the second of a double click. */
export function onClick(
  name: string,
  handle: (value: string, element: HTMLElement, clicks: number) => void,
): void {
  addEventListener("click", (event) => {
    const element = around(event, `[data-${name}]`);
    if (element) handle(element.getAttribute(`data-${name}`) ?? "", element, event.detail);
  });
}

/** On such a screen, the focus in the field brings up a keyboard that hides half the page. */
export function isTouched(): boolean {
  return matchMedia("(pointer: coarse)").matches;
}
