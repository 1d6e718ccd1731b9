import type * as vscode from "vscode";

/** The languages that other extensions give to Trino's and dbt's SQL. package.json lists them too. */
export const LANGUAGES = ["sql", "jinja-sql", "sql-jinja", "dbt", "dbt-sql", "trino", "presto"];

/** Whether the server reads a document. It does not read its own views. */
export function isServed(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId) && SCHEMES.includes(document.uri.scheme);
}

export const SCHEMES = ["file", "untitled"];
