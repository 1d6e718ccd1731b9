//! A small client for the Trino at `TRINO_URL`.

use std::sync::LazyLock;

use serde_json::Value;

static AGENT: LazyLock<ureq::Agent> =
    LazyLock::new(|| ureq::Agent::config_builder().proxy(None).build().into());

#[derive(Debug, Default)]
pub struct Answer {
    /// The query's, by which Trino tells more about it.
    pub id: String,
    /// Each column's name and type.
    pub columns: Vec<(String, String)>,
    pub rows: Vec<Value>,
    /// How many rows Trino read to answer.
    pub rows_read: u64,
    /// The most bytes that it held at once, of those that Trino sampled.
    pub peak_memory: u64,
}

/// Two runs give the same answer if their columns and rows are the same, whatever they cost.
impl PartialEq for Answer {
    fn eq(&self, other: &Answer) -> bool {
        self.columns == other.columns && self.rows == other.rows
    }
}

#[derive(Debug, PartialEq)]
pub struct Refusal {
    /// Trino's error name in kebab case.
    pub code: String,
    pub message: String,
}

/// Runs a statement to its end, in a schema given as `catalog.schema`.
pub fn run(sql: &str, schema: &str) -> Result<Answer, Refusal> {
    run_in_session(sql, schema, "")
}

/// `properties` is of the form `name=value,name=value`.
pub fn run_in_session(sql: &str, schema: &str, properties: &str) -> Result<Answer, Refusal> {
    let url = std::env::var("TRINO_URL").expect("TRINO_URL names a running Trino");
    let (catalog, schema) = schema.split_once('.').expect("catalog.schema");
    let mut response = AGENT
        .post(format!("{}/v1/statement", url.trim_end_matches('/')))
        .header("X-Trino-User", "sql-lsp")
        .header("X-Trino-Catalog", catalog)
        .header("X-Trino-Schema", schema)
        .header("X-Trino-Time-Zone", "UTC")
        .header("X-Trino-Session", properties)
        // Without this, Trino reports every time and timestamp with three digits.
        .header(
            "X-Trino-Client-Capabilities",
            "PARAMETRIC_DATETIME,NUMBER,VARIANT",
        )
        .send(sql);
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let mut answer = Answer::default();
    loop {
        let page: Value = serde_json::from_reader(std::io::BufReader::new(
            response.expect("Trino answers").into_body().into_reader(),
        ))
        .unwrap();
        if let Some(error) = page.get("error") {
            let code = text(&error["errorName"]).to_lowercase().replace('_', "-");
            return Err(Refusal {
                code,
                message: text(&error["message"]),
            });
        }
        if let Some(columns) = page["columns"].as_array() {
            answer.columns = columns
                .iter()
                .map(|column| (text(&column["name"]), text(&column["type"])))
                .collect();
        }
        answer
            .rows
            .extend(page["data"].as_array().into_iter().flatten().cloned());
        answer.id = text(&page["id"]);
        answer.rows_read = page["stats"]["processedRows"].as_u64().unwrap_or(0);
        answer.peak_memory = page["stats"]["peakMemoryBytes"].as_u64().unwrap_or(0);
        let Some(next) = page["nextUri"].as_str() else {
            return Ok(answer);
        };
        response = AGENT.get(next).header("X-Trino-User", "sql-lsp").call();
    }
}

/// The peak of the memory that a finished query's joins held for their build sides. Each operator keeps its own peak, so
/// unlike the query's this is not sampled, and leaves out the rows that wait between stages.
pub fn peak_of_joins(answer: &Answer) -> u64 {
    let url = std::env::var("TRINO_URL").expect("TRINO_URL names a running Trino");
    let request = AGENT.get(format!(
        "{}/v1/query/{}",
        url.trim_end_matches('/'),
        answer.id
    ));
    let response = request
        .header("X-Trino-User", "sql-lsp")
        .call()
        .expect("Trino answers");
    let reader = std::io::BufReader::new(response.into_body().into_reader());
    let query: Value = serde_json::from_reader(reader).unwrap();
    let operators = query["queryStats"]["operatorSummaries"].as_array().unwrap();
    let is_build_side = |operator: &&Value| {
        matches!(
            operator["operatorType"].as_str(),
            Some("HashBuilderOperator" | "NestedLoopBuildOperator")
        )
    };
    let peak = |operator: &Value| {
        let of_one_driver = operator["peakUserMemoryReservation"].as_str().unwrap();
        of_one_driver.trim_end_matches('B').parse::<u64>().unwrap()
            * operator["totalDrivers"].as_u64().unwrap()
    };
    operators.iter().filter(is_build_side).map(peak).sum()
}
