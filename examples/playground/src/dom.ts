export function byId(id: string): HTMLElement {
  return document.getElementById(id)!;
}

/** The text is never read as HTML. */
export function create(tag: string, text: string, className = ''): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}
