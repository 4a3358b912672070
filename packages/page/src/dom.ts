type Child = Node | string | undefined | false;

/** Creates an element. Children are nodes or plain text, so data from the hub is never parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== undefined && child !== false));
  return made;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

let toastTimer = 0;

/** Wraps async work as an event handler that shows any error in a toast. */
export function handler(work: () => Promise<unknown>): (event?: Event) => void {
  return (event) => {
    if (event?.type === "submit") event.preventDefault();
    const toast = Object.assign(byId("toast"), { hidden: true });
    work().catch((error) => {
      Object.assign(toast, { textContent: error.message, hidden: false });
      clearTimeout(toastTimer);
      toastTimer = window.setTimeout(() => Object.assign(toast, { hidden: true }), 10_000);
    });
  };
}

export function button(label: string, work: () => Promise<unknown>, className = ""): HTMLButtonElement {
  return element("button", { type: "button", className, onclick: handler(work) }, label);
}
