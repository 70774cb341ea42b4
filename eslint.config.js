import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", ".venv/", "runs/"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, uPlot: "readonly" } } },
  { files: ["**/src/test/**", "bench/**"], languageOptions: { globals: globals.node } },
];
