//! Every feature on the programs of the corpus.

use hulk_core::{Host, Options, Source};
use serde_json::json;

use crate::file::{File, items};

/// Longer programs test limits, and take long in a debug build.
const LONGEST: usize = 4000;

/// The path and text of every `stride`th program.
fn programs(stride: usize) -> impl Iterator<Item = (&'static str, &'static str)> {
    let files =
        hulk_corpus::files().filter(|it| it.path.ends_with(".hulk") || it.path.ends_with(".loose"));
    let texts = files.filter_map(|file| Some((file.path, str::from_utf8(file.bytes).ok()?)));
    texts.filter(|(_, text)| text.len() <= LONGEST).step_by(stride)
}

/// `count` offsets, spread over `text`.
fn offsets(text: &str, count: usize) -> impl Iterator<Item = usize> {
    (1..=count).map(move |part| text.floor_char_boundary(text.len() * part / count))
}

/// Asking fails on any error, so on the one that a panic is answered with. Each place in an answer
/// must be in the text.
#[test]
fn whole_and_truncated_programs_get_every_answer() {
    let mut files =
        ["file:///a.hulk", "file:///a.loose"].map(|uri| File::open_as(uri, json!({}), ""));
    for (path, whole) in programs(5) {
        let file = &mut files[usize::from(path.ends_with(".loose"))];
        for end in offsets(whole, 3) {
            let text = &whole[..end];
            file.change(text);
            file.marked(file.diagnostics.iter().take(1).map(|it| &it["range"]));
            for method in ["documentSymbol", "inlayHint", "semanticTokens/full", "formatting"] {
                file.ask(method);
            }
            for cursor in offsets(text, 3) {
                file.cursor = cursor;
                for method in ["hover", "definition", "completion", "signatureHelp"] {
                    file.ask(method);
                }
                let references = file.ask("references");
                if let Ok(renamed) = file.rename("renamed_here") {
                    let count = renamed.matches("renamed_here").count();
                    assert_eq!(count, items(&references).len(), "{path} to {end}, at {cursor}");
                }
            }
        }
    }
}

/// What `text` prints, if it runs to its end soon.
fn output(text: &str) -> Option<String> {
    let mut options = Options::default();
    options.seed = Some(1);
    let mut output = Vec::new();
    let outcome = hulk_core::run(&Source::new("a.hulk", text), &options, Host::new(&mut output));
    (outcome.exit_status() == 0).then(|| String::from_utf8_lossy(&output).into_owned())
}

/// Each name is renamed to another of the program's own, which is the likeliest to be captured.
#[test]
fn a_renaming_that_is_accepted_keeps_the_output() {
    let mut file = File::open("");
    let (mut accepted, mut refused) = (0, 0);
    for (path, text) in
        programs(7).filter(|(path, _)| path.ends_with(".hulk") && path.contains('/'))
    {
        let Some(expected) = output(text) else { continue };
        file.change(text);
        let mut previous = "fresh".to_owned();
        for cursor in offsets(text, 24) {
            file.cursor = cursor;
            let Ok(range @ serde_json::Value::Object(_)) = file.try_ask("prepareRename", json!({}))
            else {
                continue;
            };
            let name = file.under(&range).to_owned();
            match file.rename(&previous) {
                Ok(renamed) => {
                    // An object prints as the name of its type.
                    let same =
                        |text: &str| text.replace(&format!("<{name}>"), &format!("<{previous}>"));
                    assert_eq!(
                        output(&renamed).as_deref().map(same),
                        Some(same(&expected)),
                        "{path}: {renamed}"
                    );
                    accepted += 1;
                }
                Err(_) => refused += 1,
            }
            previous = name;
        }
    }
    assert!(accepted > refused && refused > 0, "{accepted} accepted, {refused} refused");
}
