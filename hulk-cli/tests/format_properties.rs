//! Formatting is idempotent, and keeps the tree and every comment.

use std::collections::HashMap;

use hulk_core::tooling::{self, Random, Recipe, Record, Stage, TokenClass, format_text};
use hulk_core::{Dialect, ErrorKind, Options, Source};

const GENERATED_PROGRAMS: u64 = 500;

/// Every token and comment of `text`, in order. Lines of comments lose only their trailing space.
fn pieces(text: &str) -> Vec<(Vec<&str>, TokenClass)> {
    let lines =
        |range| text.get(range).map(|piece: &str| piece.lines().map(str::trim_end).collect());
    tooling::highlight(text, Dialect::Hulk)
        .into_iter()
        .map(|(range, class)| (lines(range).unwrap(), class))
        .collect()
}

fn tree(text: &str) -> String {
    let mut options = Options::default();
    options.dialect = Some(Dialect::Hulk);
    tooling::dump(Stage::Ast, &Source::new("program", text), &options).unwrap()
}

fn assert_formats_faithfully(text: &str, name: &str) {
    let formatted = format_text(text).unwrap_or_else(|report| panic!("{name}: {report}"));
    assert_eq!(pieces(&formatted), pieces(text), "{name} lost or changed a token or a comment");
    assert_eq!(tree(&formatted), tree(text), "{name} has another tree");
    let again = format_text(&formatted).unwrap();
    let changed = formatted.lines().zip(again.lines()).find(|(once, twice)| once != twice);
    assert!(again == formatted, "{name} changes when formatted again: {changed:?}\n{formatted}");
    assert!(formatted.lines().all(|line| line == line.trim_end()), "{name} has trailing space");
}

/// `text` with other white space between its tokens, and comments in the oddest places.
fn scramble(text: &str, seed: u64) -> String {
    const GAPS: [&str; 10] = [
        "\n",
        "\n\n\n",
        " // trailing\n",
        "\n// own line\n",
        "\n\n// apart\n\n",
        " /* inline */ ",
        "\n/* leading */ ",
        " /* one */ /* two */\n",
        "\n/* first */ // second\n",
        " /* two\n   lines */ ",
    ];
    let mut random = Random::new(seed);
    let tokens = tooling::highlight(text, Dialect::Hulk)
        .into_iter()
        .filter(|(_, class)| *class != TokenClass::Comment);
    let mut scrambled = String::new();
    for token in tokens.map(|(range, _)| &text[range]) {
        // A `$` must touch its name, and the meaning of `} -` depends on the line.
        let is_fixed = scrambled.ends_with('$') || (scrambled.ends_with('}') && token == "-");
        if !is_fixed {
            scrambled += GAPS.get(random.below(8 * GAPS.len())).unwrap_or(&" ");
        }
        scrambled += token;
    }
    scrambled
}

/// The HULK programs of the corpus that have no lexical or syntax error. Their snapshots say which
/// those are, so the formatter cannot excuse itself from one.
fn corpus() -> impl Iterator<Item = (&'static str, Source)> {
    let files: HashMap<_, _> = hulk_corpus::files().map(|file| (file.path, file.bytes)).collect();
    hulk_corpus::files().filter_map(move |file| {
        let snapshot = files[format!("{}.snap", file.path.strip_suffix(".hulk")?).as_str()];
        let status = Record::from_snapshot(snapshot).unwrap().status;
        let unparsed = [ErrorKind::Lexical, ErrorKind::Syntax].map(ErrorKind::exit_status);
        let source = || Source::decode(file.path, file.bytes).unwrap();
        (!unparsed.contains(&status)).then(|| (file.path, source()))
    })
}

#[test]
fn over_the_corpus() {
    let mut count = 0;
    for (path, source) in corpus() {
        assert_formats_faithfully(source.text(), path);
        assert_formats_faithfully(&scramble(source.text(), count), path);
        count += 1;
    }
    assert!(count > 50, "only {count} programs were formatted");
}

#[test]
fn over_generated_programs() {
    for seed in 0..GENERATED_PROGRAMS {
        let (text, name) = (tooling::generate(&Recipe::small(seed)), format!("seed {seed}"));
        assert_eq!(format_text(&text).unwrap(), text, "{name} was not formatted");
        assert_formats_faithfully(&scramble(&text, seed), &name);
    }
}

#[test]
fn showcase_programs_are_formatted() {
    let showcase: Vec<_> = corpus().filter(|(path, _)| !path.contains('/')).collect();
    assert!(!showcase.is_empty());
    for (path, source) in showcase {
        assert!(
            format_text(source.text()).unwrap() == source.text(),
            "run: hulk fmt corpus/{path}"
        );
    }
}
