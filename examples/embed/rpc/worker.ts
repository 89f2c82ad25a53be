// A Worker that holds no model and no token, and asks the deployed service through a binding.
import type { Instance } from "elsewise";
import type { ElsewiseError, ElsewiseService } from "elsewise/client";

interface Env {
  ELSEWISE: ElsewiseService;
}

export default {
  async fetch(request: Request, env: Env): Promise<Response> {
    try {
      const { instance }: { instance: Instance } = await request.json();
      const { answer, version, engine } = await env.ELSEWISE.ask("credit", "recourse", {
        instance,
        target: { class: "good" },
      });
      return Response.json({ advice: answer.counterfactuals[0]?.sentence, audit: { version, engine } });
    } catch (error) {
      // An error keeps its fields across a binding, but not its class.
      const { code, field, message } = error as Partial<ElsewiseError>;
      return Response.json({ code, field, error: message }, { status: 422 });
    }
  },
};
