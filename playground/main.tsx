import { render } from "preact";
import { App } from "./app.tsx";
import { rescueFocus } from "./focus.ts";

// This script is served from playground/, just under wherever the app is mounted.
render(<App base={new URL("../", import.meta.url)} />, document.body);
rescueFocus();
