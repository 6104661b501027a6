//! A file in an editor, with a cursor. It counts lines and columns by itself, to check the server.

use serde_json::{Value, json};

use crate::client::{Answer, Client};

/// Stands for the cursor in a test's text.
const CURSOR: char = '‸';

/// What most files start with, on the line of the cursor: its bytes, UTF-16 units and characters
/// all differ in number.
pub const ACCENTS: &str = "/* ñandú 🦖 */ ";

pub struct File {
    pub client: Client,
    /// The server's.
    pub capabilities: Value,
    pub uri: String,
    pub text: String,
    /// In bytes.
    pub cursor: usize,
    pub diagnostics: Vec<Value>,
    version: u32,
}

impl File {
    /// Opens `text`, with accents and an emoji before it, in an editor that offers nothing.
    pub fn open(text: &str) -> Self {
        Self::open_as("file:///a.hulk", json!({}), &format!("{ACCENTS}{text}"))
    }

    pub fn open_as(uri: &str, capabilities: Value, text: &str) -> Self {
        let (mut client, capabilities) = Client::start(capabilities);
        let document = json!({ "uri": uri, "languageId": "hulk", "version": 0, "text": "" });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
        client.notification("textDocument/publishDiagnostics");
        let (uri, diagnostics) = (uri.to_owned(), Vec::new());
        let mut file =
            Self { client, capabilities, uri, text: "".into(), cursor: 0, diagnostics, version: 0 };
        file.change(text);
        file
    }

    /// Replaces the text, and waits for its diagnostics.
    pub fn change(&mut self, text: &str) {
        (self.cursor, self.text) = (text.find(CURSOR).unwrap_or(0), text.replace(CURSOR, ""));
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": self.text }] });
        self.client.notify("textDocument/didChange", change);
        let published = self.client.notification("textDocument/publishDiagnostics");
        assert_eq!(json!({ "uri": published["uri"], "version": published["version"] }), document);
        self.diagnostics = items(&published["diagnostics"]).to_vec();
    }

    /// Asks `textDocument/method` at the cursor, with the fields of `more` as further parameters.
    pub fn try_ask(&mut self, method: &str, mut more: Value) -> Answer {
        more["textDocument"] = json!({ "uri": self.uri });
        if more["position"].is_null() {
            more["position"] = self.position(self.cursor);
        }
        self.client.request(&format!("textDocument/{method}"), more)
    }

    pub fn ask(&mut self, method: &str) -> Value {
        let more = json!({
            "context": { "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false },
            "range": { "start": self.position(0), "end": self.position(self.text.len()) },
            "options": { "tabSize": 2, "insertSpaces": false },
        });
        let answer = self.try_ask(method, more);
        answer.unwrap_or_else(|error| panic!("{method}: {error} at {}: {}", self.cursor, self.text))
    }

    /// The text after a renaming at the cursor, or the reason for its refusal.
    pub fn rename(&mut self, new_name: &str) -> Result<String, String> {
        match self.try_ask("rename", json!({ "newName": new_name })) {
            Ok(edit) => Ok(self.edited(&edit["changes"][&self.uri])),
            Err(error) => {
                assert_eq!(error["code"], -32803, "{error} at {}: {}", self.cursor, self.text);
                Err(string(&error["message"]))
            }
        }
    }

    /// The text after `edits`, which are in order, without its [`ACCENTS`].
    pub fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in items(edits).iter().rev() {
            let [start, end] = ["start", "end"].map(|key| self.offset(&edit["range"][key]));
            text.replace_range(start..end, &string(&edit["newText"]));
        }
        text.replacen(ACCENTS, "", 1)
    }

    /// The text with `«` and `»` around each of `ranges`, which are in order.
    pub fn marked<'a>(&self, ranges: impl IntoIterator<Item = &'a Value>) -> String {
        let mark = |range| json!({ "range": range, "newText": format!("«{}»", self.under(range)) });
        self.edited(&ranges.into_iter().map(mark).collect())
    }

    pub fn under(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// Each offset at which a cursor can be, with its line and column.
    fn places(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        let is_utf8 = self.capabilities["positionEncoding"] == "utf-8";
        let mut next = [0, 0];
        self.text.char_indices().chain([(self.text.len(), '\n')]).map(move |(offset, character)| {
            let here @ [line, column] = next;
            next = match character {
                '\r' if self.text[offset..].starts_with("\r\n") => here,
                '\r' | '\n' => [line + 1, 0],
                _ if is_utf8 => [line, column + character.len_utf8()],
                _ => [line, column + character.len_utf16()],
            };
            (offset, here)
        })
    }

    fn position(&self, offset: usize) -> Value {
        let (_, [line, column]) =
            self.places().find(|it| it.0 == offset).expect("it is in the text");
        json!({ "line": line, "character": column })
    }

    fn offset(&self, position: &Value) -> usize {
        let wanted = ["line", "character"].map(|key| position[key].as_u64().map(|it| it as usize));
        let place = self.places().find(|(_, place)| place.map(Some) == wanted);
        place.unwrap_or_else(|| panic!("{position} is not in {:?}", self.text)).0
    }
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap_or_else(|| panic!("{list} is no list"))
}

pub fn string(text: &Value) -> String {
    text.as_str().unwrap_or_else(|| panic!("{text} is no string")).to_owned()
}
