import type { FunctionComponent } from "preact";
import type { Model } from "../service/model.ts";
import type { Subject } from "../subject.ts";

export interface ViewProps {
  model: Model;
  subject: Subject;
}

/** A tab of the playground. */
export interface View {
  /** Its name in the address. */
  id: string;
  title: string;
  /** What a bundle must offer for the view to work. */
  operation: string;
  /** For a bundle that does not: what the view answers, and the end of the sentence "This view needs …". */
  question: string;
  needs: string;
  Component: FunctionComponent<ViewProps>;
}
