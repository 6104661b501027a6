//! The life of a session, and messages that are wrong.

use serde_json::{Value, json};

use crate::client::{Answer, Client};
use crate::file::{File, items, string};

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;
const NOT_INITIALIZED: i32 = -32002;

fn code(answer: Answer) -> Value {
    answer.expect_err("it is an error")["code"].take()
}

fn assert_still_answers(file: &mut File) {
    assert_eq!(file.ask("hover")["contents"]["value"], "a: Number");
}

#[test]
fn requests_must_come_between_initialize_and_shutdown() {
    let mut client = Client::spawn();
    client.notify("textDocument/didOpen", json!({}));
    assert_eq!(code(client.request("shutdown", json!(null))), NOT_INITIALIZED);
    let welcome = client.request("initialize", json!({ "capabilities": [] })).expect("it starts");
    assert_eq!(welcome["serverInfo"]["name"], "hulk");
    assert_eq!(code(client.request("initialize", json!({}))), INVALID_REQUEST);
    assert_eq!(client.request("shutdown", json!(null)), Ok(json!(null)));
    assert_eq!(code(client.request("textDocument/hover", json!({}))), INVALID_REQUEST);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn ending_without_a_shutdown_is_a_failure() {
    assert_eq!(Client::spawn().exit(), Some(1));
    assert_eq!(Client::start(json!({})).0.exit(), Some(1));
    assert_eq!(Client::start(json!({})).0.hang_up(), Some(1));

    let mut client = Client::spawn();
    client.write(b"Content-Length: 99999999999999999\r\n\r\n{");
    assert_eq!(client.hang_up(), Some(1));
}

#[test]
fn a_bad_request_gets_an_error() {
    let mut file = File::open("let a = 1 in ‸a;");
    assert_eq!(code(file.try_ask("dance", json!({}))), METHOD_NOT_FOUND);
    assert_eq!(code(file.try_ask("rename", json!({ "newName": 1 }))), INVALID_PARAMS);
    let negative = json!({ "position": { "line": -1, "character": 0 } });
    assert_eq!(code(file.try_ask("hover", negative)), INVALID_PARAMS);
    for parameters in [json!(null), json!([1]), json!({ "textDocument": { "uri": "file:///b" } })] {
        let answer = file.client.request("textDocument/documentSymbol", parameters);
        assert_eq!(code(answer), INVALID_PARAMS);
    }
    assert_still_answers(&mut file);
}

#[test]
fn what_is_no_message_gets_an_error() {
    let mut file = File::open("let a = 1 in ‸a;");
    for (body, id, code) in [
        ("{ oops", json!(null), PARSE_ERROR),
        ("7", json!(null), INVALID_REQUEST),
        (r#"{"id": 7}"#, json!(7), INVALID_REQUEST),
        (r#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), INVALID_REQUEST),
    ] {
        file.client.send(body);
        let answer = file.client.receive();
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(code)), "{body}");
    }
    file.client.write(b"Content-Length: \xff\r\n\r\n{}");
    assert_eq!(file.client.receive()["error"]["code"], PARSE_ERROR);
    assert_still_answers(&mut file);
}

#[test]
fn a_bad_notification_is_logged_and_an_unknown_one_is_ignored() {
    let mut file = File::open("let a = 1 in ‸a;");
    file.client.notify("$/cancelRequest", json!({ "id": 1 }));
    let document = json!({ "uri": "file:///b", "version": 2 });
    let change = json!({ "textDocument": document, "contentChanges": [{ "text": "" }] });
    for (parameters, message) in
        [(json!(3), "The parameters"), (change, "'file:///b' is not open.")]
    {
        file.client.notify("textDocument/didChange", parameters);
        let logged = file.client.notification("window/logMessage");
        assert!(string(&logged["message"]).starts_with(message), "{logged}");
    }
    assert_still_answers(&mut file);
}

#[test]
fn a_position_may_be_past_the_end_or_inside_a_character() {
    let mut file = File::open("let a = 1 in a\n");
    let mut ask = |method, line: u32, character: u32| {
        let position = json!({ "line": line, "character": character });
        file.try_ask(method, json!({ "position": position })).expect("it answers")
    };
    assert_eq!(ask("hover", 0, u32::MAX)["contents"]["value"], "a: Number");
    assert_eq!(ask("completion", 0, 10), json!([]));
    for method in ["hover", "definition", "prepareRename", "completion"] {
        assert_eq!(ask(method, u32::MAX, 0), json!(null));
    }
}

#[test]
fn the_deepest_program_is_analysed() {
    let (opening, closing) = ("(".repeat(2000), ")".repeat(2000));
    let mut file = File::open(&format!("let a = 1 in {opening}‸a{closing};"));
    assert_eq!(file.diagnostics.len(), 0);
    assert_still_answers(&mut file);
    assert_eq!(file.rename("b"), Ok(format!("let b = 1 in {opening}b{closing};")));
    assert!(!items(&file.ask("formatting")).is_empty());
}
