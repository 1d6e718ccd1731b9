#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| sql_lsp_fuzz::readers::yaml_nodes(text));
