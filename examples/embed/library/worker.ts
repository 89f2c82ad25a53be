// A lender's Worker that decides an application, and within the same request says what would change a refusal.
import { ElsewiseError, type Instance, load } from "elsewise";
import credit from "../../../dist/examples/credit.bin";

const explainer = await load(credit);

function decide(instance: Instance): object {
  const { status, counterfactuals } = explainer.recourse({ instance, target: { class: "good" } });
  return status === "already-met"
    ? { approved: true }
    : { approved: false, advice: counterfactuals[0]?.sentence };
}

export default {
  async fetch(request: Request): Promise<Response> {
    try {
      const { instance }: { instance: Instance } = await request.json();
      return Response.json(decide(instance));
    } catch (error) {
      if (!(error instanceof ElsewiseError || error instanceof SyntaxError)) throw error;
      return Response.json({ error: error.message }, { status: 422 });
    }
  },
};
