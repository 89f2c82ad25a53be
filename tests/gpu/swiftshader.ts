// Points the tests' processes at the software adapter that comes with Chromium, unless a driver is already named.
import { existsSync } from "node:fs";

const CHROMIUM = "/usr/lib/chromium";
const DRIVER = `${CHROMIUM}/vk_swiftshader_icd.json`;

export function setup() {
  if (!existsSync(DRIVER)) return;
  process.env.VK_ICD_FILENAMES ??= DRIVER;
  // Chromium has a Vulkan loader too, which the system may lack.
  process.env.LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, CHROMIUM].filter(Boolean).join(":");
}
