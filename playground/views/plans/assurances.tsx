import type { VNode } from "preact";
import type { Counterfactual } from "../../../src/index.ts";
import { Icon } from "../../components/icon.tsx";
import { percent, rounded } from "../../format.ts";

/** What else is known of a plan: whether it looks like real people, and whether it would outlast the model. */
export function Assurances({ plan }: { plan: Counterfactual }): VNode | null {
  const { typicality, refitShare, worstCase } = plan;
  if ((typicality ?? refitShare ?? worstCase) === undefined) return null;
  return (
    <ul class="assurances">
      {typicality !== undefined && (
        <li>
          <Ring share={typicality} />
          <span>
            At least as typical as <b>{percent(typicality)}</b> of people
          </span>
        </li>
      )}
      {refitShare !== undefined && (
        <li>
          <Ring share={refitShare} />
          <span>
            Holds in <b>{percent(refitShare)}</b> of refits
          </span>
        </li>
      )}
      {worstCase && (
        <li>
          <Icon name="shield" />
          <span>
            Worst-case margin <b>{rounded(worstCase.margin)}</b> in log-odds, at ε ={" "}
            {rounded(worstCase.epsilon)}
          </span>
        </li>
      )}
    </ul>
  );
}

function Ring({ share }: { share: number }): VNode {
  return <span class="ring" style={{ "--share": share }} />;
}
