import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": ["error", { destructuring: "all" }] } },
  {
    files: ["src/explorer/page/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      // The user's text must never be parsed as markup.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  { files: ["editors/vscode/**/*.js"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["*.js", "tests/**/*.js"], languageOptions: { globals: globals.nodeBuiltin } },
  // These hand functions to the browser.
  { files: ["tests/page/**/*.js"], languageOptions: { globals: globals.browser } },
];
