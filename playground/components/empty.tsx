import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface Props {
  title: string;
  icon?: IconName;
  children: ComponentChildren;
}

/** A page with one thing to say. */
export function Empty({ title, icon = "fork", children }: Props): VNode {
  return (
    <section class="empty">
      <span class="emblem">
        <Icon name={icon} />
      </span>
      <h2>{title}</h2>
      {children}
    </section>
  );
}
