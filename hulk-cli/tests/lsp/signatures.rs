//! Signature help.

use serde_json::json;

use crate::file::{File, items, string};

/// The active signature, with `«` and `»` around the active parameter.
fn shown(text: &str) -> Option<String> {
    let help = File::open(text).ask("signatureHelp");
    let active = |key| help[key].as_u64().map(|index| index as usize);
    let signature = &help["signatures"][active("activeSignature")?];
    let label = string(&signature["label"]);
    Some(match signature["parameters"][active("activeParameter")?]["label"].as_str() {
        Some(parameter) => label.replacen(parameter, &format!("«{parameter}»"), 1),
        None => label,
    })
}

#[test]
fn a_call_that_is_being_written_shows_its_parameter() {
    let second = Some("function log(base: Number, «value: Number»): Number");
    for text in ["log(2, ‸", "log(2, ‸8);", "log(sqrt(4), (1 + ‸", "log([1, 2][0], [1, ‸"] {
        assert_eq!(shown(text).as_deref(), second, "{text}");
    }
    let first = Some("function log(«base: Number», value: Number): Number");
    for text in ["log(‸)", "print(log(‸", "log(let a = 1, b = 2 in a‸, 8)", "log(\"(,\"‸"] {
        assert_eq!(shown(text).as_deref(), first, "{text}");
    }
}

#[test]
fn all_that_can_be_called_has_a_signature() {
    let point = "type P(x: Number) { move(by: Number, f: (Number, Number) -> Number) => by; } ";
    for (call, expected) in [
        ("new P(‸", "type P(«x: Number»)"),
        ("new P(1).move(1, ‸)", "move(by: Number, «f: (Number, Number) -> Number»): Number"),
        ("let f = (a: Number, b: String) => a in f(1, ‸)", "f: (Number, «String») -> Number"),
        ("def twice(a, b) => a; twice(‸)", "def twice(«a», b)"),
    ] {
        assert_eq!(shown(&format!("{point}{call}")).as_deref(), Some(expected));
    }
}

#[test]
fn every_overload_is_listed_and_one_with_room_is_active() {
    let text = "function f(a: Number) => a; function f(a: Number, b: String) => a; f(1";
    assert_eq!(
        items(&File::open(&format!("{text}‸)")).ask("signatureHelp")["signatures"]).len(),
        2
    );
    let active = shown(&format!("{text}, ‸)"));
    assert_eq!(active.as_deref(), Some("function f(a: Number, «b: String»): Number"));
}

#[test]
fn outside_a_call_there_is_no_help() {
    for text in ["print(1)‸", "print(1; ‸", "print({ ‸", "function f(‸) => 1;", "if (‸", "nope(‸"]
    {
        assert_eq!(shown(text), None, "{text}");
    }
}

#[test]
fn a_parameter_is_given_by_its_place_if_the_editor_takes_that() {
    let parameters = json!({ "parameterInformation": { "labelOffsetSupport": true } });
    let declared = json!({ "signatureHelp": { "signatureInformation": parameters } });
    let text = "function ñ(a: Number) => a; ñ(‸";
    let mut file = File::open_as("file:///a.hulk", json!({ "textDocument": declared }), text);
    let help = file.ask("signatureHelp");
    assert_eq!(help["signatures"][0]["parameters"], json!([{ "label": [11, 20] }]));
}
