const javascript = require("@eslint/js");
const globals = require("globals");

module.exports = [
  javascript.configs.recommended,
  {files: ["**/*.js"], languageOptions: {sourceType: "script", globals: globals.browser}},
];
