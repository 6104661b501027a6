//! The results of `hulk test`, for graders: one JSON object.

use serde_json::{Value, json};

use super::case;
use super::judge::{Mismatch, Verdict};
use super::summary::{Counts, Entry, Summary};
use crate::external::Ending;

pub fn render(summary: &Summary<'_>) -> String {
    let mut report = counts(summary.total);
    report["features"] =
        summary.features.iter().map(|(name, each)| (name, counts(*each))).collect();
    report["skip_reasons"] = json!(summary.skips);
    report["cases"] = summary.entries.iter().map(entry).collect();
    format!("{report:#}\n")
}

fn counts(Counts { passed, failed, skipped }: Counts) -> Value {
    json!({ "passed": passed, "failed": failed, "skipped": skipped })
}

fn entry(Entry { path, feature, verdict }: &Entry<'_>) -> Value {
    let mut entry = match verdict {
        Verdict::Passed => json!({ "result": "passed" }),
        Verdict::Skipped(reason) => json!({ "result": "skipped", "reason": reason }),
        Verdict::Broken(failure) => json!({ "result": "failed", "reason": failure.to_string() }),
        Verdict::Failed(mismatch) => failure(mismatch),
    };
    entry["path"] = json!(case::name(path));
    entry["feature"] = json!(feature);
    entry
}

fn failure(Mismatch { reason, program, expected, actual, .. }: &Mismatch) -> Value {
    let status = match actual.ending {
        Ending::Exited(status) => Some(status),
        Ending::Signalled(_) | Ending::TimedOut | Ending::Flooded => None,
    };
    json!({
        "result": "failed",
        "reason": reason,
        "program": case::text(program),
        "expected": { "output": expected.output, "status": expected.status },
        "actual": {
            "output": actual.output,
            "errors": actual.errors,
            "status": status,
            "ending": actual.ending.to_string(),
        },
    })
}
