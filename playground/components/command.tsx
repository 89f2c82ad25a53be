import type { ComponentChildren, VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { curlCommand } from "../service/curl.ts";
import type { Role, Service } from "../service/service.ts";
import { Icon } from "./icon.tsx";

const COPIED_MS = 2000;
/** More of a long command is copied than shown. */
const MOST_SHOWN = 4000;

interface Props {
  service: Service;
  path: string;
  body?: object;
  /** The token that it needs, if the page has none. */
  role?: Role;
  isOpenAtFirst?: boolean;
  /** Goes beside the buttons. */
  children?: ComponentChildren;
}

/** A request as a curl command, to read or to copy. */
export function Command({ service, path, body, role, isOpenAtFirst = false, children }: Props): VNode {
  const command = useMemo(
    () => curlCommand(service.url(path), body, service.role ?? role),
    [service, path, body, role],
  );
  const [copy, setCopy] = useState<"ready" | "done" | "by-hand">("ready");
  const [isOpen, setOpen] = useState(isOpenAtFirst);
  const listing = useRef<HTMLPreElement>(null);

  useEffect(() => {
    if (copy === "by-hand" && listing.current) getSelection()?.selectAllChildren(listing.current);
    const timer = copy === "done" ? setTimeout(() => setCopy("ready"), COPIED_MS) : undefined;
    return () => clearTimeout(timer);
  }, [copy]);

  async function copyCommand(): Promise<void> {
    try {
      await navigator.clipboard.writeText(command);
      setCopy("done");
    } catch {
      // A page on plain HTTP has no clipboard.
      setOpen(true);
      setCopy("by-hand");
    }
  }

  const isCut = command.length > MOST_SHOWN && copy !== "by-hand";
  return (
    <footer class="receipt">
      <div>
        <button type="button" class="button copy" aria-live="polite" onClick={copyCommand}>
          <Icon name={copy === "done" ? "check" : "copy"} />
          {{ ready: "Copy as curl", done: "Copied", "by-hand": "Copy it below" }[copy]}
        </button>
        <button type="button" class="button quiet" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Request
          <Icon name="down" />
        </button>
        {children}
      </div>
      {isOpen && <pre ref={listing}>{isCut ? `${command.slice(0, MOST_SHOWN)}…` : command}</pre>}
    </footer>
  );
}
