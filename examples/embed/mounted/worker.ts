// A Worker with routes of its own, and the whole service under /explain.
import { createApp } from "elsewise/worker";
import { Hono } from "hono";
import credit from "../../../dist/examples/credit.bin";

const app = new Hono();
app.get("/", (c) => c.text("The lender's own site. The playground is at /explain/."));
app.route("/explain", createApp({ models: { credit } }));

export default app;
