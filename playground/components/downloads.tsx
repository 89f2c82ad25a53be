import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useTask } from "../service/use-task.ts";
import { type Download, save } from "../tables/downloads.ts";
import { Icon } from "./icon.tsx";
import { TaskNotice } from "./task-notice.tsx";

/** A file is made from the answer that was on show when it was asked for, whatever is edited meanwhile. */
export function Downloads({ files, isFresh }: { files: readonly Download[]; isFresh: boolean }): VNode {
  const [wanted, setWanted] = useState<Download>();
  const task = useTask(
    async (call) => {
      if (!wanted) return;
      const text = await wanted.make(call);
      if (!call.signal.aborted) save(wanted.file, text);
    },
    [wanted],
  );
  return (
    <div class="actions downloads">
      {files.map((download) => (
        <button
          key={download.file}
          type="button"
          class="button"
          disabled={!isFresh}
          onClick={() => setWanted({ ...download })}
        >
          <Icon name="save" />
          {download.label}
        </button>
      ))}
      <TaskNotice
        task={{ ...task, cancel: () => setWanted(undefined) }}
        onDismiss={() => setWanted(undefined)}
      />
    </div>
  );
}
