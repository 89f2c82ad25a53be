// Where the keyboard goes when it is sent to the answer, or when the control that had it is gone.

/** A view's answer or the box for a token, and failing those the page as a whole. */
const LANDINGS = [".landing", "main"];

export function focusAnswer(options?: FocusOptions): void {
  const landings = LANDINGS.flatMap((selector) => [...document.querySelectorAll<HTMLElement>(selector)]);
  landings.find(isUsable)?.focus(options);
}

/** A browser drops the focus of a control that is removed, hidden or disabled, and the next Tab starts from the top. */
export function rescueFocus(): void {
  let last: Element | null = null;
  addEventListener("focusin", () => {
    last = document.activeElement;
  });
  new MutationObserver(() => {
    const isAstray = document.activeElement === last || document.activeElement === document.body;
    if (last && isAstray && !isUsable(last)) focusAnswer({ preventScroll: true });
  }).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ["disabled", "hidden", "inert"],
  });
}

function isUsable(element: Element): boolean {
  return element.isConnected && !element.matches(":disabled") && !element.closest("[hidden], [inert]");
}
