// Finding the page's elements.

/**
 * The element that the selector names. It is an error if the page has none of that class.
 * @type {<T extends Element>(root: ParentNode, selector: string, kind: new () => T) => T}
 */
export function find(root, selector, kind) {
  const element = root.querySelector(selector);
  if (element instanceof kind) return element;
  throw new Error(`The page has no ${selector}`);
}
