import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      "one-var": ["error", "never"],
      "no-multi-assign": "error",
      "no-sequences": "error",
      "no-unused-expressions": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "CallExpression[callee.object.name='Object'][callee.property.name='assign'][arguments.0.type='ThisExpression']",
          message: "Assign each field by name, so that a reader sees what the object holds.",
        },
      ],
    },
  },
  { files: ["assets/browser-check.js"], languageOptions: { ecmaVersion: 5, sourceType: "script" } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
