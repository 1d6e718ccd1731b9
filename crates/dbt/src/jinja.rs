//! Renders the settings that dbt reads before it knows any macro or model.

use std::sync::Arc;

use serde_json::Value as Json;
use template::{Context, Dbt, Macro, Reference, Resolution, UNKNOWN};

use crate::Config;
use crate::documents::scalar;

/// `None` if any of it is not known.
pub(crate) fn rendered(setting: &Json, values: &Config, vars: &Config) -> Option<String> {
    let context = Context {
        values,
        dbt: Some(&OnlyVars(vars)),
        is_general: false,
    };
    let value = template::evaluate(&scalar(setting)?, context);
    scalar(&value).filter(|text| !text.contains(UNKNOWN))
}

struct OnlyVars<'a>(&'a Config);

impl Dbt for OnlyVars<'_> {
    fn packages(&self) -> [&str; 2] {
        ["", ""]
    }

    fn has_package(&self, _: &str) -> bool {
        false
    }

    fn find_macro(&self, _: &str, _: &str) -> Option<Arc<Macro>> {
        None
    }

    fn search_order(&self, _: &str) -> Option<&[String]> {
        None
    }

    fn var(&self, name: &str) -> Option<&Json> {
        self.0.get(name)
    }

    fn target(&self, _: &str) -> Option<&str> {
        None
    }

    fn config(&self) -> Option<&Config> {
        None
    }

    fn resolve(&self, _: Reference<'_>) -> Resolution {
        Resolution::Unknown
    }
}
