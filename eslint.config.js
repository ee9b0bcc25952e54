import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      // TypeScript reports unknown names, and it knows the browser's.
      "no-undef": "off",
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
