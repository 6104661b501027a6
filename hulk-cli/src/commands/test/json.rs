//! The results of `hulk test`, for graders: one JSON object.

use serde_json::{Value, json};

use super::case;
use super::judge::Verdict;
use super::summary::{Counts, Entry, Summary};
use crate::external::{Fault, Gap};

pub fn render(summary: &Summary<'_>) -> Value {
    let gap = |gap: &Gap| {
        let mut object = gap.json();
        object["blocks"] = json!(summary.blocked_by(gap));
        object
    };
    let mut report = counts(summary.total);
    report["features"] =
        summary.features.iter().map(|(name, each)| (name, counts(*each))).collect();
    report["skip_reasons"] = json!(summary.skips);
    report["cases"] = summary.entries.iter().map(entry).collect();
    report["gaps"] = summary.survey.gaps.iter().map(gap).collect();
    report["unsteady"] = summary.unsteady.iter().map(Fault::json).collect();
    report
}

fn counts(Counts { passed, failed, blocked, skipped }: Counts) -> Value {
    json!({ "passed": passed, "failed": failed, "blocked": blocked, "skipped": skipped })
}

fn entry(Entry { path, feature, verdict }: &Entry<'_>) -> Value {
    let mut entry = match verdict {
        Verdict::Passed => json!({ "result": "passed" }),
        Verdict::Skipped(reason) => json!({ "result": "skipped", "reason": reason }),
        Verdict::Blocked { by, .. } => json!({ "result": "blocked", "reason": by.name() }),
        Verdict::Broken(reason) => json!({ "result": "failed", "reason": reason }),
        Verdict::Failed(mismatch) => {
            let mut entry = mismatch.fault.json();
            (entry["result"], entry["reason"]) = (json!("failed"), json!(mismatch.reason));
            entry
        }
    };
    entry["path"] = json!(case::name(path));
    entry["feature"] = json!(feature);
    entry
}
